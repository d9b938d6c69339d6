using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>The features of the trials that a classifier may learn from.</summary>
/// <param name="Montage">The electrodes that the extractor was made for.</param>
/// <param name="ClassPlaces">Each class's place on the rating scales, where it has one.</param>
public sealed record TrainingSet(
    Montage Montage,
    IReadOnlyList<Rating?> ClassPlaces,
    IReadOnlyList<TrialFeatures> Trials
)
{
    public int ClassCount => ClassPlaces.Count;
}

/// <param name="Seconds">A feature vector for each usable second, in order.</param>
/// <param name="Round">Any search for settings holds out whole rounds.</param>
public sealed record TrialFeatures(
    IReadOnlyList<float[]> Seconds,
    int Class,
    int Round,
    Rating? Rating = null,
    string? Subject = null
);
