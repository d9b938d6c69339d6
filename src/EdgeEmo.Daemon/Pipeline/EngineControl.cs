using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>What the engine should be doing. Any thread writes it; the engine reads it before each second.</summary>
internal sealed class EngineControl(SampleIntake intake)
{
    private volatile ActiveModel? _active;
    private volatile bool _isPaused;
    private volatile bool _isCalibrating;
    private long _resumedAtSample;
    private int _wearerChanges;

    public ActiveModel? Active
    {
        get => _active;
        set => _active = value;
    }

    public bool IsPaused
    {
        get => _isPaused;
        set
        {
            if (_isPaused && !value)
            {
                Volatile.Write(ref _resumedAtSample, intake.Ring.Written);
            }

            _isPaused = value;
        }
    }

    /// <summary>How many samples had arrived when the last pause ended. The engine is up to a second behind.</summary>
    public long ResumedAtSample => Volatile.Read(ref _resumedAtSample);

    public int WearerChanges => Volatile.Read(ref _wearerChanges);

    public bool IsCalibrating
    {
        get => _isCalibrating;
        set => _isCalibrating = value;
    }

    public Hold Hold =>
        this switch
        {
            { IsPaused: true } => Hold.Paused,
            { IsCalibrating: true } => Hold.Calibrating,
            _ => Hold.None,
        };

    /// <summary>Has the engine forget its baseline and all else that it learnt from the person before.</summary>
    public void ForgetWearer() => Interlocked.Increment(ref _wearerChanges);
}

internal sealed record ActiveModel(string Profile, EmotionModel Model);
