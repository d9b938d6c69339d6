using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Pipeline;

/// <param name="Time">The wall clock, which may be wrong or jump: never use it for a duration.</param>
/// <param name="Profile">The profile whose model gave the state; null when uncalibrated.</param>
/// <param name="HasEeg">False for the states that fill a silence, which repeat the last <c>t</c>.</param>
internal readonly record struct LiveState(EmotionState State, DateTimeOffset? Time, string? Profile, bool HasEeg = true)
{
    /// <summary>The same moment by the boot's own clock, which never jumps.</summary>
    public TimeSpan? Uptime { get; init; }

    /// <summary>Some of this second lies in a pause, however short, so none of its EEG may be kept or shown.</summary>
    public bool TouchesPause
    {
        get => field || State.Reason == Reason.Paused;
        init;
    }
}
