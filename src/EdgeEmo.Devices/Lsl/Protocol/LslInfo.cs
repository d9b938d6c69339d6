using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>The description of a stream.</summary>
/// <param name="RateHz">0 for a stream whose samples come at any time.</param>
internal sealed record LslInfo(string Name, string Type, int ChannelCount, LslFormat Format, double RateHz)
{
    public const int MaxChannels = 1024;
    public const string DefaultSession = "default";

    /// <summary>How the <see cref="SourceId"/> of every stream that EdgeEmo sends begins.</summary>
    public const string OwnSourcePrefix = "edgeemo:";

    /// <summary>It stays the same when the sender restarts, so that readers find it again.</summary>
    public string SourceId { get; init; } = "";

    /// <summary>New for each start of the sender.</summary>
    public string Uid { get; init; } = "";

    public string SessionId { get; init; } = DefaultSession;

    public string Hostname { get; init; } = "";

    public double CreatedAtSeconds { get; init; }

    public int DataPort { get; init; }

    public int ServicePort { get; init; }

    public string Manufacturer { get; init; } = "";

    /// <summary>As the sender lists them: none in an answer to a query, and not always as many as there are.</summary>
    public IReadOnlyList<ChannelDescription> Channels { get; init; } = [];

    /// <summary>Exactly one for each channel.</summary>
    public IReadOnlyList<ChannelDescription> EveryChannel =>
        [.. Channels.Concat(Enumerable.Repeat(new ChannelDescription(""), ChannelCount)).Take(ChannelCount)];
}
