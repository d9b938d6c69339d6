using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Storage.Profiles;

/// <summary>The JSON part of a profile, which says what the binary parts hold.</summary>
internal sealed record ProfileContents(
    MethodOptions Options,
    CalibrationReport? Report,
    IReadOnlyList<TrialEntry> Trials
)
{
    public static ProfileContents Of(Profile profile) =>
        new(profile.Options, profile.Report, [.. profile.Trials.Select(TrialEntry.Of)]);

    public static ProfileContents Parse(byte[] json)
    {
        try
        {
            var contents = JsonSerializer.Deserialize(json, ProfileJson.Default.ProfileContents);
            return contents?.IsValid() == true
                ? contents
                : throw new InvalidDataException("its list of trials is not valid");
        }
        catch (Exception failure) when (failure is JsonException or InputException)
        {
            throw new InvalidDataException("its list of trials is not valid", failure);
        }
    }

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, ProfileJson.Default.ProfileContents);

    // The serializer checks properties for null, but not the items of a list.
    private bool IsValid() =>
        new IEnumerable<object?>?[]
        {
            Trials,
            Options.Electrodes,
            Options.Bands,
            Options.Variants,
            Report?.Labels,
            Report?.Confusion,
        }.All(list => list?.Contains(null) != true)
        && Trials.All(trial => trial.IsValid())
        && Trials.Sum(trial => (long)trial.Seconds) <= Limits.ProfileSeconds;
}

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
        };

    public int CountValues() => Seconds * EegWindow.RateHz * ToMontage().Count;

    public Trial ToTrial(float[] microvolts) =>
        new(
            new EegClip(ToMontage(), microvolts),
            Label,
            (Valence, Arousal) is ({ } valence, { } arousal) ? new Rating(valence, arousal) : null
        )
        {
            Round = Round,
            Subject = Subject,
            Start = Start,
        };

    public bool IsValid() =>
        Seconds >= 0
        && ToMontage().Count > 0
        && (Label is null || Label == Names.Check(Label, "The label"))
        && (Valence, Arousal)
            is
                (null, null)
                or
                (>= Rating.Lowest and <= Rating.Highest, >= Rating.Lowest and <= Rating.Highest);

    private Montage ToMontage() => new(Electrodes.Split(' ', Limits.Electrodes + 1));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(TrustConverter)]
)]
[JsonSerializable(typeof(ProfileContents))]
internal sealed partial class ProfileJson : JsonSerializerContext;

internal sealed class TrustConverter()
    : JsonStringEnumConverter<Trust>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false);
