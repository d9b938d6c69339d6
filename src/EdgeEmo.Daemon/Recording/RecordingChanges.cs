using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Brings new settings to the recorder. One slip on a phone must not delete a study.</summary>
internal sealed class RecordingChanges(
    Live<RecordingSettings> settings,
    RecorderThread thread,
    Recorder recorder,
    StudyFolder study
) : IFollowsSettings
{
    public async Task CheckAsync(CheckedSettings next)
    {
        var wanted = next.Get<RecordingSettings>();
        if (wanted != settings.Value)
        {
            var fault = await thread.AskAsync(() => Task.FromResult(HarmOf(wanted)));
            if (fault is not null)
            {
                throw fault.ToRefusal();
            }
        }
    }

    public Task ResumeAsync() => thread.RunSurelyAsync(recorder.FollowSettings);

    private static FieldFault WouldDelete(string key, string stored) =>
        new(
            $"recording.{key}",
            $"is less than the {stored} that are stored, so recordings would be deleted at once. "
                + "Delete those that you no longer need first."
        );

    private FieldFault? HarmOf(RecordingSettings wanted)
    {
        var now = settings.Value;
        var recordings = study.List();
        var bytes = recordings.Sum(recording => recording.Bytes);
        if (wanted.KeepBytes < bytes && wanted.KeepBytes < (now.KeepBytes ?? long.MaxValue))
        {
            return WouldDelete("keep_mb", $"{(double)bytes / RecordingSettings.BytesPerMegabyte:0.##} MB");
        }

        var seconds = recordings.Sum(recording => recording.Seconds);
        if (wanted.KeepSeconds < seconds && wanted.KeepSeconds < (now.KeepSeconds ?? double.MaxValue))
        {
            return WouldDelete("keep_hours", $"{seconds / TimeSpan.SecondsPerHour:0.###} hours");
        }

        if (wanted.MinFreeBytes > now.MinFreeBytes && study.FreeBytes() is var free && wanted.MinFreeBytes > free)
        {
            return new FieldFault(
                "recording.min_free_mb",
                $"is more than the {free / RecordingSettings.BytesPerMegabyte} MB that are free, "
                    + "so nothing could be recorded."
            );
        }

        return null;
    }
}
