using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>How far a calibration has come. <see cref="CalibrationMessage"/> says what each value means.</summary>
internal sealed record CalibrationProgress(CalibrationPhase Phase, string? Profile = null)
{
    public static CalibrationProgress Idle => new(CalibrationPhase.Idle);

    public string? Label { get; init; }

    public string? NextLabel { get; init; }

    public EvokingTask? Task { get; init; }

    /// <summary>
    /// The schedule's labels in the user's order, so that a light or buzzer can announce one by its place.
    /// </summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public int? Round { get; init; }

    public int? Rounds { get; init; }

    public int? Trial { get; init; }

    public int? Trials { get; init; }

    public int? RemainingSeconds { get; init; }

    public int? TotalSeconds { get; init; }

    public string? Message { get; init; }

    public CalibrationReport? Report { get; init; }

    /// <summary>The wearer is following a cue.</summary>
    public bool IsCue => Phase is CalibrationPhase.Rest or CalibrationPhase.Trial or CalibrationPhase.Rating;

    public CalibrationMessage ToMessage() =>
        new(
            Phase,
            Label,
            NextLabel,
            Round,
            Rounds,
            Trial,
            Trials,
            RemainingSeconds,
            TotalSeconds,
            Profile,
            Message,
            Report is null ? null : ReportMessage.Of(Report),
            Task
        );
}
