using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Recording;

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
        if (status == _shown)
        {
            return;
        }

        _shown = status;
        _isOn = status.IsOn;
        _isRecording = status.Phase == RecordingPhase.Recording;
        bus.Publish(Topics.Recording, status.ToMessage());
    }
}
