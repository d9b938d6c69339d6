using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Recording;

/// <summary>What the recorder is doing. A value type, as it is compared with the last one each second.</summary>
/// <param name="FromT">The last second before the open file.</param>
internal readonly record struct RecordingStatus(
    RecordingPhase Phase,
    RecordingStart Start,
    string? Subject,
    string? File = null,
    long? FromT = null,
    string? Message = null,
    bool Asks = false
)
{
    public bool IsOn => Phase is RecordingPhase.Waiting or RecordingPhase.Recording or RecordingPhase.Paused;

    public RecordingMessage ToMessage() => new(IsOn, Phase, File, FromT, Subject, Start, Message, Asks);
}
