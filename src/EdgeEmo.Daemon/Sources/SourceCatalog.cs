using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources.Dongle;
using EdgeEmo.Daemon.Sources.Network;

namespace EdgeEmo.Daemon.Sources;

/// <summary>A line of the <see cref="SourceCatalog"/>.</summary>
/// <param name="Usage">How <c>source.from</c> names it, for <c>--help</c>.</param>
/// <param name="Read">
/// Given <c>source.from</c> and the whole configuration, gives null unless that names this kind. It reads all its
/// settings either way, since a key that nobody reads is refused as unknown.
/// </param>
internal sealed record SourceEntry(string Usage, Func<string, ConfigTable, SourceKind?> Read)
{
    /// <summary>For the schema: each <see cref="HeadsetStatus.OwnConnection"/> that it may report.</summary>
    public IReadOnlyList<string> OwnConnections { get; init; } = [];
}

/// <summary>Every kind of source that has a name.</summary>
internal static class SourceCatalog
{
    /// <summary>A <c>source.from</c> that none of these takes is the path of a file.</summary>
    public static IReadOnlyList<SourceEntry> All { get; } =
    [DongleKind.Entry, SimulatorKind.Entry, LslKind.Entry, OscKind.Entry];

    public static string Usage => string.Join('|', All.Select(entry => entry.Usage).Append("FILE"));
}
