using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>What the engine should be doing. Any thread writes it; the engine reads it before each second.</summary>
internal sealed class EngineControl
{
    private volatile ActiveModel? _active;
    private volatile bool _isPaused;
    private volatile bool _isCalibrating;

    public ActiveModel? Active
    {
        get => _active;
        set => _active = value;
    }

    public bool IsPaused
    {
        get => _isPaused;
        set => _isPaused = value;
    }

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
}

internal sealed record ActiveModel(string Profile, EmotionModel Model);
