using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>Tells the <c>calibration</c> topic, the lights and the recorder what calibration is doing. Handlers must be quick and not throw.</summary>
internal sealed class CalibrationEvents
{
    private readonly MessageBus _bus;
    private volatile CalibrationProgress _progress = new(Phase.Idle);

    public CalibrationEvents(MessageBus bus)
    {
        _bus = bus;
        Report(_progress);
    }

    /// <summary>On every change of phase, and each second of a countdown.</summary>
    public event Action<CalibrationProgress>? Progressed;

    /// <summary>A rest, trial or rating of a guided calibration has begun, at the end of this <c>t</c>.</summary>
    public event Action<CalibrationProgress, long>? CueBegan;

    /// <summary>A guided trial has ended well, or <c>label</c> has added one.</summary>
    public event Action<KeptTrial>? TrialKept;

    public event Action<Rating>? LastTrialRated;

    public CalibrationProgress Progress => _progress;

    public void Report(CalibrationProgress progress)
    {
        _progress = progress;
        Progressed?.Invoke(progress);
        _bus.Publish("calibration", progress.ToJson(), Delivery.Retained);
    }

    public void BeginCue(CalibrationProgress progress, long t)
    {
        Report(progress);
        CueBegan?.Invoke(progress, t);
    }

    public void KeepTrial(KeptTrial trial) => TrialKept?.Invoke(trial);

    public void RateLastTrial(Rating rating) => LastTrialRated?.Invoke(rating);
}

/// <summary>The trial is the seconds after <paramref name="FromT"/>, up to and including <paramref name="ToT"/>.</summary>
internal sealed record KeptTrial(long FromT, long ToT, string? Label, int? Round, Rating? Rating);
