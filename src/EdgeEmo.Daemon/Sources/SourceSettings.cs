using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Devices.Simulation;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Daemon.Sources;

/// <param name="From"><c>dongle</c>, <c>sim</c> or a file's full path.</param>
/// <param name="Speed">Seconds of EEG a second, for the simulator and files; 0 is as fast as possible.</param>
internal sealed record SourceSettings(string From, double Speed, DongleOptions Dongle, ReadOptions File)
{
    public const string DongleName = "dongle";
    public const string SimulatorName = "sim";

    public static SourceSettings Read(ConfigTable config)
    {
        var table = config.Table("source");
        var word = table.Text("from")?.ToLowerInvariant() ?? DongleName;
        var from = word is DongleName or SimulatorName ? word : table.FullPath("from")!;
        if (Path.IsPathRooted(from) && !Path.Exists(from))
        {
            throw table.Error("from", $"must be dongle, sim or a recording, and there is no file {from}.");
        }

        var dongle = new DongleOptions
        {
            Serial = table.Text("serial"),
            Model = table.Choice("model", "auto", "epoc", "insight") is { } model and not "auto" ? model : null,
            FeatureReport = table.Parsed("feature_report", DongleOptions.ParseFeatureReport),
        };
        var file = new ReadOptions
        {
            RateHz = table.Number("rate_hz", 1, Limits.RateHz),
            Channels = table.Texts("channels"),
        };
        return new SourceSettings(from, table.Number("speed", 0, 1_000_000) ?? 1, dongle, file);
    }

    public IEegSource Create(TimeProvider clock) =>
        From switch
        {
            DongleName => new DongleSource(Dongle, clock),
            SimulatorName => new SimulatedSource(seed: 1),
            _ => CreateReplay(),
        };

    /// <summary>Opens any recording or capture with these settings.</summary>
    public IRecording Open(string path) =>
        IsCapture(path) ? CaptureRecording.Open(path, Dongle) : RecordingFile.Open(path, File);

    private IEegSource CreateReplay()
    {
        // A file that cannot be played is refused now, not once the daemon is up.
        using (var recording = Open(From))
        {
            FilePlayer.RequireElectrodes(recording, From);
        }

        return IsCapture(From) ? new CaptureSource(From, Dongle) : new FilePlayer(() => Open(From));
    }

    private static bool IsCapture(string path) => path.EndsWith(".hex", StringComparison.OrdinalIgnoreCase);
}
