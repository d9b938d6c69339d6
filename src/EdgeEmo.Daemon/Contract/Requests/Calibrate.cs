using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>
/// A guided calibration. It ends in a training, so it takes the fields of train too. What is left out comes from the
/// preset, or else from the configuration's [calibration].
/// </summary>
internal sealed record CalibrateRequest : TrainRequest, IRequest<CalibrateRequest>
{
    public const int MaxRestSeconds = 600;

    private const int MinLabels = 2;
    private const int MaxRounds = 100;

    public CalibrateRequest() { }

    private CalibrateRequest(TrainRequest method)
        : base(method) { }

    /// <summary>The profile to make. The default is the active one.</summary>
    public string? Profile { get; init; }

    /// <summary>Add these rounds to the profile's trials, instead of starting afresh.</summary>
    public bool? Append { get; init; }

    /// <summary>A named schedule and method: everyday, which uses tasks, or a published study's.</summary>
    public string? Preset { get; init; }

    /// <summary>The 2 to 16 emotions to tell apart.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>How often each emotion comes.</summary>
    [Between(1, MaxRounds)]
    public int? Rounds { get; init; }

    /// <summary>The length of a trial.</summary>
    [Between(TrialLength.MinSeconds, TrialLength.MaxSeconds)]
    public int? Seconds { get; init; }

    /// <summary>The rest before each trial.</summary>
    [Between(0, MaxRestSeconds)]
    public int? RestSeconds { get; init; }

    /// <summary>Ask for valence and arousal after each trial.</summary>
    public bool? AskRatings { get; init; }

    public static new CalibrateRequest Read(FieldReader fields)
    {
        var request = new CalibrateRequest(TrainRequest.Read(fields))
        {
            Profile = fields.Name("profile"),
            Append = fields.Flag("append"),
            Preset = fields.Text("preset"),
        };
        return request.WithSchedule(fields);
    }

    /// <summary>Reads the fields that a request and the configuration's [calibration] have in common.</summary>
    public CalibrateRequest WithSchedule(FieldReader fields) =>
        this with
        {
            Labels = fields.ParsedTexts("labels", CheckLabels),
            Rounds = fields.Integer("rounds", 1, MaxRounds),
            Seconds = fields.Integer("seconds", TrialLength.MinSeconds, TrialLength.MaxSeconds),
            RestSeconds = fields.Integer("rest_seconds", 0, MaxRestSeconds),
            AskRatings = fields.Flag("ask_ratings"),
        };

    private static string[] CheckLabels(IReadOnlyList<string> written)
    {
        if (written.Count is < MinLabels or > Limits.Labels)
        {
            throw new InputException(
                $"A calibration needs {MinLabels} to {Limits.Labels} labels to tell apart, "
                    + $"and there are {written.Count}."
            );
        }

        var labels = written.Select(Names.CheckLabel).ToArray();
        if (labels.GroupBy(label => label).FirstOrDefault(group => group.Count() > 1) is { } twice)
        {
            throw new InputException($"The label '{twice.Key}' is given twice.");
        }

        return labels;
    }
}

/// <summary>The plan of the calibration that has just begun.</summary>
/// <param name="Profile">The profile that it makes.</param>
/// <param name="Method">The method that it will train.</param>
/// <param name="Labels">Its emotions.</param>
/// <param name="Rounds">How often each comes.</param>
/// <param name="Seconds">The length of a trial.</param>
/// <param name="RestSeconds">The rest before each trial.</param>
/// <param name="AskRatings">Whether each trial is rated.</param>
/// <param name="DurationSeconds">All its trials and rests together.</param>
/// <param name="Warning">Why it cannot be verified, if it cannot.</param>
internal sealed record CalibrateReply(
    string Profile,
    string Method,
    IReadOnlyList<string> Labels,
    int Rounds,
    int Seconds,
    int RestSeconds,
    bool AskRatings,
    [property: JsonPropertyName("duration_s")] int DurationSeconds,
    string? Warning
);
