using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources.Dongle;

namespace EdgeEmo.Daemon.Sources;

/// <summary>The <c>[source]</c> table: where the EEG comes from.</summary>
/// <param name="Speed">Seconds of EEG a second, for a source that is not live. 0 is as fast as possible.</param>
internal sealed record SourceSettings(SourceKind Kind, double Speed, FileSettings Files)
{
    private const double MaxSpeed = 1_000_000;

    public static SourceSettings Read(ConfigTable config) => Read(config, SourceCatalog.All);

    public static SourceSettings Read(ConfigTable config, IReadOnlyList<SourceEntry> catalog)
    {
        var table = config.Table("source");
        var from = table.Text("from") ?? DongleKind.Name;
        SourceKind? chosen = null;
        foreach (var entry in catalog)
        {
            var kind = entry.Read(from, config);
            chosen ??= kind;
        }

        var files = FileSettings.Read(table);
        chosen ??= new FileKind(ExistingPath(table, catalog), files);
        return new SourceSettings(chosen, table.Number("speed", 0, MaxSpeed) ?? 1, files);
    }

    /// <summary>Opens any recording or capture with these settings.</summary>
    public IRecording Open(string path) => Files.Open(path);

    private static string ExistingPath(ConfigTable table, IReadOnlyList<SourceEntry> catalog)
    {
        var path = table.FullPath("from");
        if (!Path.Exists(path))
        {
            var names = string.Join(", ", catalog.Select(entry => entry.Usage));
            throw table.Error("from", $"must be {names} or a recording, and there is no file {path}.");
        }

        return path;
    }
}
