using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Training;

/// <summary>Gives every trial a class and a round, and every class a place on the rating scales.</summary>
internal sealed class LabelledTrials
{
    private const int DefaultLevels = 2;

    public LabelledTrials(IReadOnlyList<Trial> trials, MethodOptions options)
    {
        if (options.Levels is not (null or 2 or 3))
        {
            throw new InputException($"Ratings cannot be cut into {options.Levels} levels: use 2 or 3.");
        }

        var names = trials.Select((trial, index) => LabelOf(trial, index, options.Levels ?? DefaultLevels)).ToArray();
        string[] labels = [.. names.Distinct().Order(StringComparer.Ordinal)];
        if (labels.Length is < 2 or > Limits.Labels)
        {
            throw new InputException(
                labels.Length switch
                {
                    0 => "There are no trials to learn from: calibrate, or add trials of at least two labels.",
                    1 =>
                        $"There is only one class: every trial is {Names.Quote(labels[0])}. Add trials with a second label or with other ratings.",
                    _ => $"There are {labels.Length} different labels, and the limit is {Limits.Labels}.",
                }
            );
        }

        var lastGivenRound = trials.Max(trial => trial.Round) ?? 0;
        var seen = new Dictionary<(string? Subject, string Label), int>();
        int NextRound(string? subject, string label) =>
            lastGivenRound + (seen[(subject, label)] = seen.GetValueOrDefault((subject, label)) + 1);

        Labels = labels;
        Examples =
        [
            .. trials.Select(
                (trial, index) =>
                    new Example(
                        index,
                        trial,
                        Array.IndexOf(labels, names[index]),
                        trial.Round ?? NextRound(trial.Subject, names[index])
                    )
            ),
        ];
    }

    public IReadOnlyList<string> Labels { get; }

    public IReadOnlyList<Example> Examples { get; }

    /// <summary>A class lies at the mean of its trials: a trial's own rating, or else its word's default place.</summary>
    public IReadOnlyList<Rating?> PlacesOf(IEnumerable<Example> examples) =>
        [
            .. Labels.Select(
                (label, index) =>
                {
                    var ratings = examples
                        .Where(example => example.Class == index)
                        .Select(example => example.Trial.Rating ?? EmotionWords.PlaceOf(label))
                        .OfType<Rating>()
                        .ToArray();
                    return ratings.Length == 0
                        ? EmotionWords.PlaceOf(label)
                        : new Rating(
                            ratings.Average(rating => rating.Valence),
                            ratings.Average(rating => rating.Arousal)
                        );
                }
            ),
        ];

    private static string LabelOf(Trial trial, int index, int levels) =>
        trial switch
        {
            { Rating: { IsOnScale: false } rating } => throw new InputException(
                $"Trial {index + 1} has valence {rating.Valence} and arousal {rating.Arousal}: ratings run from {Rating.Lowest} to {Rating.Highest}."
            ),
            { Label: { } label } => Names.CheckLabel(label),
            { Rating: { } rating } => EmotionWords.NameOf(rating, levels),
            _ => throw new InputException($"Trial {index + 1} has neither a label nor ratings: give it one or both."),
        };
}
