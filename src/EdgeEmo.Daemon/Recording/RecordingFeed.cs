using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Recording;

internal enum RecordingPhase
{
    Off,
    Waiting,
    Recording,
    Paused,
    DiskFull,
    Failed,
}

/// <summary>The payload of the <c>recording</c> topic.</summary>
/// <param name="FromT">The last second before the open file.</param>
internal readonly record struct RecordingStatus(
    RecordingPhase Phase,
    RecordingStart Start,
    string? Subject,
    string? File = null,
    long? FromT = null,
    string? Message = null
)
{
    public bool IsOn => Phase is RecordingPhase.Waiting or RecordingPhase.Recording or RecordingPhase.Paused;

    public JsonObject ToJson() =>
        new()
        {
            ["on"] = IsOn,
            ["phase"] = Json.NameOf(Phase),
            ["file"] = File,
            ["from_t"] = FromT,
            ["subject"] = Subject,
            ["start"] = Json.NameOf(Start),
            ["message"] = Message,
        };
}

/// <summary>Tells the <c>recording</c> topic and the lights what the recorder is doing.</summary>
internal sealed class RecordingFeed(MessageBus bus)
{
    private volatile bool _isRecording;
    private volatile bool _isOn;
    private RecordingStatus? _shown;

    /// <summary>EEG is being written now. For any thread.</summary>
    public bool IsRecording => _isRecording;

    /// <summary>Recording was asked for, though it may be waiting or paused. For any thread.</summary>
    public bool IsOn => _isOn;

    public void Show(RecordingStatus status)
    {
        if (status != _shown)
        {
            (_shown, _isOn, _isRecording) = (status, status.IsOn, status.Phase == RecordingPhase.Recording);
            bus.Publish("recording", status.ToJson(), Delivery.Retained);
        }
    }
}
