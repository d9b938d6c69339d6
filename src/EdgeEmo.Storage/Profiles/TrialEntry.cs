using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Storage.Profiles;

/// <summary>A trial as a profile lists it: everything but its EEG.</summary>
internal sealed record TrialEntry(
    string Electrodes,
    int Seconds,
    string? Label,
    double? Valence,
    double? Arousal,
    int? Round,
    string? Subject
)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TrialStart? Start { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Session { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Checkin { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public EvokingTask? Task { get; init; }

    public static TrialEntry Of(Trial trial) =>
        new(
            trial.Eeg.Montage.ToString(),
            trial.Eeg.Seconds,
            trial.Label,
            trial.Rating?.Valence,
            trial.Rating?.Arousal,
            trial.Round,
            trial.Subject
        )
        {
            Start = trial.Start,
            Session = trial.Session,
            Checkin = trial.IsCheckIn,
            Task = trial.Task,
        };

    public Montage ToMontage() => new(Electrodes.Split(' ', Limits.Electrodes + 1));

    public int CountValues() => Seconds * EegWindow.RateHz * ToMontage().Count;

    public Trial ToTrial(float[] microvolts) =>
        new(
            new EegClip(ToMontage(), microvolts),
            Label is null ? null : Names.Normalize(Label),
            (Valence, Arousal) is ({ } valence, { } arousal) ? new Rating(valence, arousal) : null
        )
        {
            Round = Round,
            Subject = Subject,
            Start = Start,
            Session = Session,
            IsCheckIn = Checkin,
            Task = Task,
        };

    public bool IsValid() =>
        Seconds >= 0
        && ToMontage().Count > 0
        && (Label is null || Names.Normalize(Label) == Names.Check(Label, "The label"))
        && (Valence is null ? Arousal is null : IsOnScale(Valence) && IsOnScale(Arousal));

    private static bool IsOnScale(double? rating) => rating is >= Rating.Lowest and <= Rating.Highest;
}
