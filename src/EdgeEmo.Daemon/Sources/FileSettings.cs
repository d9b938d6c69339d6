using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources.Dongle;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Daemon.Sources;

/// <summary>What a recording or a capture does not say itself.</summary>
internal sealed record FileSettings(DongleOptions Dongle, ReadOptions Options)
{
    public static FileSettings Read(ConfigTable source)
    {
        var options = new ReadOptions
        {
            RateHz = source.Number("rate_hz", 1, Limits.RateHz),
            Channels = source.Texts("channels"),
        };
        return new FileSettings(DongleKind.ReadOptions(source), options);
    }

    public static bool IsCapture(string path) => path.EndsWith(".hex", StringComparison.OrdinalIgnoreCase);

    public IRecording Open(string path) =>
        IsCapture(path) ? CaptureRecording.Open(path, Dongle) : RecordingFile.Open(path, Options);
}
