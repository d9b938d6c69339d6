using System.Text.Json.Nodes;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Calibration;

internal enum Phase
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

/// <summary>The payload of the <c>calibration</c> topic.</summary>
internal sealed record CalibrationProgress(Phase Phase, string? Profile = null)
{
    /// <summary>What to feel during a trial, and what was felt during its rating.</summary>
    public string? Label { get; init; }

    /// <summary>During a rest: the label of the trial that follows.</summary>
    public string? NextLabel { get; init; }

    /// <summary>The schedule's labels in the user's order, so that a light or buzzer can announce one by its position.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public int? Round { get; init; }

    public int? Rounds { get; init; }

    public int? Trial { get; init; }

    public int? Trials { get; init; }

    public int? RemainingSeconds { get; init; }

    /// <summary>The whole length of this phase.</summary>
    public int? TotalSeconds { get; init; }

    /// <summary>Why a trial is repeated, or why the calibration failed.</summary>
    public string? Message { get; init; }

    public CalibrationReport? Report { get; init; }

    public static JsonObject? ReportToJson(CalibrationReport? report) =>
        report is null ? null : JsonNode.Parse(Json.Bytes(writer => ReportJson.Write(writer, report)))!.AsObject();

    public JsonObject ToJson() =>
        new()
        {
            ["phase"] = Json.NameOf(Phase),
            ["label"] = Label,
            ["next_label"] = NextLabel,
            ["round"] = Round,
            ["rounds"] = Rounds,
            ["trial"] = Trial,
            ["trials"] = Trials,
            ["remaining_s"] = RemainingSeconds,
            ["total_s"] = TotalSeconds,
            ["profile"] = Profile,
            ["message"] = Message,
            ["report"] = ReportToJson(Report),
        };
}
