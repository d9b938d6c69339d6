using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Sources;

/// <summary>A recording, or a capture of a dongle's reports.</summary>
internal sealed class FileKind(string path, FileSettings settings) : SourceKind
{
    public override string Description => path;

    public override IEegSource Create(TimeProvider clock, ILogger log)
    {
        // A file that cannot be played is refused now, not once the daemon is up.
        using (var recording = settings.Open(path))
        {
            FilePlayer.RequireElectrodes(recording, path);
        }

        if (FileSettings.IsCapture(path))
        {
            return new CaptureSource(path, settings.Dongle);
        }

        return new FilePlayer(() => settings.Open(path), warning => log.LogWarning("{Warning}", warning));
    }
}
