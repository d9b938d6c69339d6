using System.Text.Json.Serialization;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Daemon.Contract;

internal enum CalibrationPhase
{
    Idle,
    Rest,
    Trial,
    Rating,
    Training,
    Done,
    Failed,
    Cancelled,
}

/// <summary>How far a calibration has come. It is sent on every change, and each second of a countdown.</summary>
/// <param name="Phase">What is happening now, or how the last calibration ended.</param>
/// <param name="Label">What to feel during a trial, and what was felt during its rating.</param>
/// <param name="NextLabel">During a rest: the label of the trial that follows.</param>
/// <param name="Round">The present round, from 1.</param>
/// <param name="Rounds">How many rounds there are.</param>
/// <param name="Trial">The present trial, from 1, counted over all rounds.</param>
/// <param name="Trials">How many trials there are.</param>
/// <param name="RemainingSeconds">What is left of this phase.</param>
/// <param name="TotalSeconds">The whole length of this phase.</param>
/// <param name="Profile">The profile that is being calibrated.</param>
/// <param name="Message">Why a trial is repeated, why the calibration failed, or a check-in's result.</param>
/// <param name="Report">When done: the verdict.</param>
/// <param name="Task">What to do in this trial, or in the one after this rest. Null means recalling the label.</param>
internal sealed record CalibrationMessage(
    CalibrationPhase Phase,
    string? Label,
    string? NextLabel,
    int? Round,
    int? Rounds,
    int? Trial,
    int? Trials,
    [property: JsonPropertyName("remaining_s")] int? RemainingSeconds,
    [property: JsonPropertyName("total_s")] int? TotalSeconds,
    string? Profile,
    string? Message,
    ReportMessage? Report,
    EvokingTask? Task
);
