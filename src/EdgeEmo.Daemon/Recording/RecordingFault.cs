using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Recording;

/// <summary>Why recording has stopped, in words for the user.</summary>
/// <param name="Timestamp">When it last failed, on the monotonic clock.</param>
internal sealed record RecordingFault(RecordingPhase Phase, string Message, long Timestamp)
{
    // Linux's ENOSPC and EDQUOT.
    private const int NoSpace = 28;
    private const int OverQuota = 122;

    public static RecordingFault Of(Exception failure, string folder, bool restartsByItself, long timestamp)
    {
        var isFull = failure is DiskFullException or IOException { HResult: NoSpace or OverQuota };
        var cause = isFull
            ? $"the disk of {folder} is full ({failure.Message}). Move or delete recordings"
            : $"{folder} cannot be used ({failure.Message}). Check the disk and the folder's permissions";
        var next = restartsByItself ? "and it starts again within a minute" : "then send record again";
        var phase = isFull ? RecordingPhase.DiskFull : RecordingPhase.Failed;
        return new RecordingFault(phase, $"Recording is stopped: {cause}, {next}.", timestamp);
    }
}
