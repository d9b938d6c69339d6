using EdgeEmo.Core;
using EdgeEmo.Devices.Lsl.Protocol;

namespace EdgeEmo.Devices.Lsl.Inlets;

/// <summary>The streams that could be meant, of which there should be one.</summary>
/// <param name="Problem">Unless there is exactly one: what was seen, and what to do.</param>
internal sealed record StreamChoice(IReadOnlyList<FoundStream> Candidates, string? Problem)
{
    private const int ListedStreams = 8;

    /// <summary>OpenViBE calls its EEG a signal.</summary>
    private static readonly string[] EegTypes = ["EEG", "EXG", "signal"];

    /// <param name="earlier">The stream that was read before. No other takes its place: it may be another head.</param>
    public static StreamChoice OfEeg(IReadOnlyList<FoundStream> seen, LslOptions options, LslInfo? earlier)
    {
        var candidates = options.Name is { } name ? Named(seen, name) : [.. seen.Where(IsOthersEeg)];

        // A Muse's other sensors share its name, and OpenBCI's band powers share the type of its EEG.
        candidates = Prefer(candidates, IsOfEegType);
        candidates = Prefer(candidates, info => info.Format != LslFormat.String && LslSource.IsEegRate(info.RateHz));
        if (earlier is not null)
        {
            candidates.RemoveAll(stream => !IsSameSender(stream.Info, earlier));
            candidates = Prefer(candidates, info => info.SourceId == earlier.SourceId);
        }

        var none =
            earlier is not null
                ? $"The LSL stream {Names.Quote(earlier.Name)} has gone. Start it, or restart EdgeEmo for another."
            : options.Name is not null ? $"No LSL stream is named {Names.Quote(options.Name)}."
            : "No LSL stream of EEG was found. Start its sender.";
        var remedy = options.Name is null
            ? "Choose one: set source.from to \"lsl:NAME\"."
            : "Stop or rename the others.";
        return Of(candidates, seen, options.Network, none, remedy);
    }

    public static StreamChoice OfMarkers(IReadOnlyList<FoundStream> seen, string name, LslNetwork network)
    {
        var candidates = Prefer(Named(seen, name), info => info.RateHz == 0);
        var none = $"No LSL stream is named {Names.Quote(name)}, so none of its markers is recorded.";
        return Of(candidates, seen, network, none, "Stop or rename the others.");
    }

    private static StreamChoice Of(
        List<FoundStream> candidates,
        IReadOnlyList<FoundStream> seen,
        LslNetwork network,
        string none,
        string remedyForSeveral
    )
    {
        var sight = seen.Count == 0 ? "No stream answers." : $"These answer: {List(seen)}.";
        var scope = network.LeavesMachine ? "" : " For another machine's streams, set lsl.scope to \"network\".";
        var problem = candidates.Count switch
        {
            0 => $"{none} {sight}{scope}",
            1 => null,
            _ => $"Several LSL streams fit: {List(candidates)}. {remedyForSeveral}",
        };
        return new StreamChoice(candidates, problem);
    }

    private static List<FoundStream> Named(IReadOnlyList<FoundStream> seen, string name)
    {
        var wanted = Names.Normalize(name);
        var alike = seen.Where(stream =>
            Names.Normalize(stream.Info.Name).Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
        return Prefer([.. alike], info => info.Name == name);
    }

    // What EdgeEmo sends is taken only by name, or a daemon would feed on itself.
    private static bool IsOthersEeg(FoundStream stream) =>
        IsOfEegType(stream.Info) && !stream.Info.SourceId.StartsWith(LslInfo.OwnSourcePrefix, StringComparison.Ordinal);

    private static bool IsOfEegType(LslInfo info) => EegTypes.Contains(info.Type, StringComparer.OrdinalIgnoreCase);

    // Not by the source id, which some senders lack and others draw anew at each start.
    private static bool IsSameSender(LslInfo one, LslInfo other) =>
        (one.Name, one.Type, one.Hostname) == (other.Name, other.Type, other.Hostname);

    private static List<FoundStream> Prefer(List<FoundStream> streams, Func<LslInfo, bool> isBetter) =>
        streams.FindAll(stream => isBetter(stream.Info)) is { Count: > 0 } better ? better : streams;

    private static string List(IReadOnlyList<FoundStream> streams)
    {
        var shown = streams
            .Take(ListedStreams)
            .Select(stream => stream.Info)
            .Select(info =>
                $"{Names.Quote(info.Name)} (type {Names.Quote(info.Type)}, {info.ChannelCount} channels "
                + $"at {info.RateHz:0.##} Hz, on {Names.Quote(info.Hostname)})"
            );
        var more = streams.Count > ListedStreams ? $" and {streams.Count - ListedStreams} more" : "";
        return string.Join(", ", shown) + more;
    }
}
