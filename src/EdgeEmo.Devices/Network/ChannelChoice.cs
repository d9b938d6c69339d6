using EdgeEmo.Core;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Devices.Network;

/// <summary>What a sender says of one channel. Each text may be empty.</summary>
internal sealed record ChannelDescription(string Label, string Unit = "", string Type = "");

/// <summary>Which of a sender's channels are electrodes. Counters, stamps and auxiliary inputs are left out.</summary>
internal sealed class ChannelChoice
{
    private const int ShownLabels = 8;

    /// <summary>Words beside an electrode's name that do not change its meaning, as in "EEG AF3-REF".</summary>
    private static readonly string[] Padding = ["eeg", "raw", "ref", "le", "avg", "a1", "a2", "m1", "m2", "uv"];

    private readonly int[] _channels;
    private readonly double[] _microvoltsPerUnit;
    private readonly float[] _microvolts;

    /// <param name="described">One for each of the sender's channels.</param>
    /// <param name="given">The user's names: for the channels in order, or else the electrodes to keep.</param>
    public ChannelChoice(IReadOnlyList<ChannelDescription> described, IReadOnlyList<string>? given)
    {
        var names = NamesOf(described, given);
        var chosen = names
            .Select((name, channel) => (Channel: channel, Electrode: ElectrodeOf(name)?.Name))
            .Where(pair => pair.Electrode is not null)
            .DistinctBy(pair => pair.Electrode)
            .ToList();
        RequireCount(chosen.Count, names);

        Montage = new Montage(chosen.Select(pair => pair.Electrode!));
        _channels = [.. chosen.Select(pair => pair.Channel)];
        _microvoltsPerUnit = [.. _channels.Select(channel => MicrovoltsIn(described[channel].Unit) ?? 1)];
        _microvolts = new float[_channels.Length];
        LeftOut = [.. names.Where((name, channel) => name.Length > 0 && !_channels.Contains(channel))];
        IsUnitAssumed = _channels.Any(channel => MicrovoltsIn(described[channel].Unit) is null);
    }

    public Montage Montage { get; }

    public IReadOnlyList<string> LeftOut { get; }

    /// <summary>The sender names no voltage for some electrode, which is taken to be in microvolts.</summary>
    public bool IsUnitAssumed { get; }

    public static string Some(IReadOnlyList<string> labels) =>
        string.Join(", ", labels.Take(ShownLabels).Select(Names.Quote)) + (labels.Count > ShownLabels ? ", ..." : "");

    /// <summary>The electrodes of a sample, with NaN where one has no value. Valid until the next call.</summary>
    public ReadOnlySpan<float> Pick(ReadOnlySpan<double> values)
    {
        for (var i = 0; i < _channels.Length; i++)
        {
            var value =
                _channels[i] < values.Length ? (float)(values[_channels[i]] * _microvoltsPerUnit[i]) : float.NaN;
            _microvolts[i] = float.IsFinite(value) ? value : float.NaN;
        }

        return _microvolts;
    }

    private static List<string> NamesOf(IReadOnlyList<ChannelDescription> described, IReadOnlyList<string>? given)
    {
        var labels = described.Select(channel => channel.Label).ToList();
        if (given is null)
        {
            return labels;
        }

        if (given.Count > labels.Count)
        {
            throw new InputException($"source.channels has {given.Count} names, but it has {labels.Count} channels.");
        }

        var wanted = given.Select(ElectrodeOf).ToList();
        var labelled = labels.ConvertAll(ElectrodeOf);
        var isSelection =
            given.Count < labels.Count
            && wanted.All(electrode => electrode is not null && labelled.Contains(electrode));
        return isSelection
            ? [.. labels.Select((label, channel) => wanted.Contains(labelled[channel]) ? label : "")]
            : [.. given];
    }

    private static void RequireCount(int electrodes, List<string> names)
    {
        if (electrodes > Limits.Electrodes)
        {
            throw new InputException(
                $"It has {electrodes} electrodes, and the limit is {Limits.Electrodes}. "
                    + "List those to keep in source.channels."
            );
        }

        if (electrodes < Limits.MinElectrodes)
        {
            var found = names.Exists(name => name.Length > 0) ? $"are named {Some(names)}" : "have no names";
            throw new InputException(
                $"Its {names.Count} channels {found}, and at least {Limits.MinElectrodes} must be 10-10 electrodes "
                    + "such as AF3 or O1. Name them in order in source.channels."
            );
        }
    }

    private static Electrode? ElectrodeOf(string label)
    {
        var words = label
            .Split([' ', '.', '_', ':', '-', '(', ')'], StringSplitOptions.RemoveEmptyEntries)
            .Except(Padding, StringComparer.OrdinalIgnoreCase)
            .ToList();
        return words is [var name] && Electrode.TryFind(name, out var electrode) ? electrode : null;
    }

    private static double? MicrovoltsIn(string unit) =>
        unit.Trim().ToLowerInvariant().TrimEnd('s') switch
        {
            "nanovolt" or "nv" => 1e-3,
            "microvolt" or "uv" or "\u00B5v" or "\u03BCv" => 1,
            "millivolt" or "mv" => 1e3,
            "volt" or "v" => 1e6,
            _ => null,
        };
}
