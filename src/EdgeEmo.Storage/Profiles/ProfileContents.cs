using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Storage.Profiles;

/// <summary>The JSON part of a profile, which says what the binary parts hold.</summary>
internal sealed record ProfileContents(
    MethodOptions Options,
    CalibrationReport? Report,
    IReadOnlyList<TrialEntry> Trials
)
{
    /// <summary>Only in a <see cref="ProfileDifference"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SharedTrials? Shared { get; init; }

    public static ProfileContents Of(Profile profile) =>
        new(profile.Options, profile.Report, [.. profile.Trials.Select(TrialEntry.Of)]);

    public static ProfileContents Parse(byte[] json)
    {
        try
        {
            var contents = JsonSerializer.Deserialize(json, ProfileJson.Default.ProfileContents);
            if (contents is null || !contents.IsValid())
            {
                throw new InvalidDataException("its list of trials is not valid");
            }

            return contents;
        }
        catch (Exception failure) when (failure is JsonException or InputException)
        {
            throw new InvalidDataException("its list of trials is not valid", failure);
        }
    }

    public ProfileSummary Summarize(EmotionModel? model)
    {
        // A trial that was labelled afterwards, or cut from a recording, has a start. A guided one has none.
        TrialEntry[] guided = [.. Trials.Where(trial => trial is { Start: null, Label: not null })];
        return new ProfileSummary(model, Report, Options, Trials.Count, Trials.Sum(trial => trial.Seconds))
        {
            CheckInSeconds = Trials.Where(trial => trial.Checkin).Sum(trial => trial.Seconds),
            Tasks = guided
                .GroupBy(trial => trial.Label, (_, ofLabel) => ofLabel.Last())
                .Where(latest => latest.Task is not null)
                .ToDictionary(latest => latest.Label!, latest => latest.Task!.Value),
            LastGuidedSession = guided.LastOrDefault()?.Session,
        };
    }

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, ProfileJson.Default.ProfileContents);

    // The serializer checks properties for null, but not the items of a list.
    private static bool HasNoNull(IEnumerable<object?>? list) => list is null || !list.Contains(null);

    private bool IsValid() =>
        HasNoNull(Trials)
        && HasNoNull(Shared?.Trials)
        && HasNoNull(Options.Electrodes)
        && HasNoNull(Options.Bands)
        && HasNoNull(Options.Variants)
        && HasNoNull(Report?.Labels)
        && HasNoNull(Report?.Confusion)
        && Trials.All(trial => trial.IsValid())
        && Trials.Sum(trial => (long)trial.Seconds) <= Limits.ProfileSeconds;
}
