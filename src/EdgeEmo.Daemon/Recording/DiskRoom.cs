using EdgeEmo.Daemon.Config;
using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Keeps the recordings within their share of the disk, so that profiles and the system have room.</summary>
internal sealed class DiskRoom(StudyFolder study, Live<RecordingSettings> settings, ILogger log)
{
    /// <summary>Applies the retention, then throws <see cref="DiskFullException"/> if too little is free.</summary>
    public void Make()
    {
        var limits = settings.Value;
        var deleted = study.Trim(limits.KeepBytes, limits.KeepSeconds, problem => log.LogWarning("{Problem}", problem));
        if (deleted.Count > 0)
        {
            log.LogInformation("The retention deleted {Names}.", string.Join(", ", deleted));
        }

        var freeBytes = study.FreeBytes();
        if (freeBytes < limits.MinFreeBytes)
        {
            var freeMegabytes = freeBytes / RecordingSettings.BytesPerMegabyte;
            var leastMegabytes = limits.MinFreeBytes / RecordingSettings.BytesPerMegabyte;
            throw new DiskFullException($"{freeMegabytes} MB are free, and recording.min_free_mb is {leastMegabytes}");
        }
    }
}
