using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Devices.Simulation;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>
/// Tells the <c>calibration</c> topic, the lights, the recorder and a simulated wearer what calibration is doing.
/// Handlers must be quick and not throw.
/// </summary>
internal sealed class CalibrationEvents
{
    private readonly MessageBus _bus;
    private readonly SimulatedSource? _simulatedWearer;
    private volatile CalibrationProgress _progress = CalibrationProgress.Idle;

    public CalibrationEvents(MessageBus bus, IEegSource source)
    {
        _bus = bus;
        _simulatedWearer = source as SimulatedSource;
        bus.Publish(Topics.Calibration, _progress.ToMessage());
    }

    /// <summary>On every change of phase, and each second of a countdown.</summary>
    public event Action<CalibrationProgress>? Progressed;

    /// <summary>A rest, trial or rating of a guided calibration has begun, at the end of this <c>t</c>.</summary>
    public event Action<CalibrationProgress, long>? CueBegan;

    /// <summary>A guided trial has ended well, or <c>label</c> has added one.</summary>
    public event Action<KeptTrial>? TrialKept;

    /// <summary>These trials have been removed from their profile.</summary>
    public event Action<IReadOnlyList<int>>? TrialsDropped;

    public event Action<Rating>? LastTrialRated;

    public CalibrationProgress Progress => _progress;

    public void Report(CalibrationProgress progress)
    {
        _progress = progress;
        _simulatedWearer?.Cue(progress.Phase == CalibrationPhase.Trial ? progress.Label : null, progress.IsCue);
        Progressed?.Invoke(progress);
        _bus.Publish(Topics.Calibration, progress.ToMessage());
    }

    public void BeginCue(CalibrationProgress progress, long t)
    {
        Report(progress);
        CueBegan?.Invoke(progress, t);
    }

    public void KeepTrial(KeptTrial trial) => TrialKept?.Invoke(trial);

    public void DropTrials(IReadOnlyList<int> ids) => TrialsDropped?.Invoke(ids);

    public void RateLastTrial(Rating rating) => LastTrialRated?.Invoke(rating);
}

/// <summary>The seconds after <paramref name="FromT"/>, up to and including <paramref name="ToT"/>.</summary>
internal sealed record KeptTrial(long FromT, long ToT, string? Label, int? Round, Rating? Rating)
{
    public bool IsGuided { get; init; }

    /// <summary>For one that <c>label</c> added: its id in the profile.</summary>
    public int? Id { get; init; }
}
