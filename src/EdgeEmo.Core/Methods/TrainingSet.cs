using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>The features of the trials that a classifier may learn from.</summary>
/// <param name="Montage">The electrodes that the extractor was made for.</param>
/// <param name="ClassPlaces">Each class's place on the rating scales, where it has one.</param>
/// <param name="Trials">Those that gave one usable second or more.</param>
public sealed record TrainingSet(
    Montage Montage,
    IReadOnlyList<Rating?> ClassPlaces,
    IReadOnlyList<TrialFeatures> Trials
)
{
    /// <summary>How many scores a classifier must give. A class may have no trials here.</summary>
    public int ClassCount => ClassPlaces.Count;

    /// <summary>Each class's cell of the rating grid. Null where the classes are ordinary labels.</summary>
    internal IReadOnlyList<GridCell>? Cells { get; init; }
}

/// <summary>One trial, as a classifier learns from it.</summary>
/// <param name="Seconds">A feature vector for each usable second, in order.</param>
/// <param name="Class">The index of its label, from 0.</param>
/// <param name="Round">Any search for settings holds out whole rounds.</param>
/// <param name="Rating">The wearer's own, where they gave one.</param>
/// <param name="Subject">Who wore the headset, where the trial says.</param>
public sealed record TrialFeatures(
    IReadOnlyList<float[]> Seconds,
    int Class,
    int Round,
    Rating? Rating = null,
    string? Subject = null
);
