using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Training;

/// <summary>Gives every trial a class and a round, and every class a place on the rating scales.</summary>
internal sealed class LabelledTrials
{
    private const int DefaultLevels = 2;

    private readonly bool _hasAxesApart;

    public LabelledTrials(IReadOnlyList<Trial> trials, MethodOptions options)
    {
        if (options.Levels is not (null or 2 or 3))
        {
            throw new InputException($"Ratings cannot be cut into {options.Levels} levels: use 2 or 3.");
        }

        var names = trials.Select((trial, index) => LabelOf(trial, index, options.Levels ?? DefaultLevels)).ToArray();
        string[] labels = [.. names.Distinct().Order(StringComparer.Ordinal)];
        RequireSeveral(labels);
        if (RatingGrid.Holds(trials, labels))
        {
            _hasAxesApart = MethodCatalog.TryFind(options.Method) is IClassifiesAxes;
            labels = _hasAxesApart ? RatingGrid.Completed(labels) : labels;
            Cells = RatingGrid.CellsOf(labels);
        }

        // A trial without a round counts how often its subject has had its label, after all the rounds that were given.
        var lastGivenRound = trials.Max(trial => trial.Round) ?? 0;
        var lastRounds = new Dictionary<(string? Subject, string Label), int>();
        var examples = new List<Example>();
        foreach (var (index, trial) in trials.Index())
        {
            if (trial.Round is not { } round)
            {
                var key = (trial.Subject, names[index]);
                round = lastRounds.GetValueOrDefault(key, lastGivenRound) + 1;
                lastRounds[key] = round;
            }

            examples.Add(new Example(index, trial, Array.IndexOf(labels, names[index]), round));
        }

        Labels = labels;
        Examples = examples;
    }

    /// <summary>With an <see cref="IClassifiesAxes"/>, some may have no trials.</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>Each label's cell of the rating grid. Null for ordinary labels.</summary>
    public IReadOnlyList<GridCell>? Cells { get; }

    public IReadOnlyList<Example> Examples { get; }

    /// <summary>
    /// A class lies at the mean of its trials: a trial's own rating, or else its word's default place.
    /// </summary>
    public IReadOnlyList<Rating?> PlacesOf(IEnumerable<Example> examples) =>
        _hasAxesApart
            ? RatingGrid.PlacesOf(Cells!, examples)
            : [.. Labels.Select((label, index) => PlaceOf(label, examples.Where(example => example.Class == index)))];

    private static Rating? PlaceOf(string label, IEnumerable<Example> examples)
    {
        var usual = EmotionWords.PlaceOf(label);
        var ratings = examples.Select(example => example.Trial.Rating ?? usual).OfType<Rating>().ToArray();
        if (ratings.Length == 0)
        {
            return usual;
        }

        return new Rating(ratings.Average(rating => rating.Valence), ratings.Average(rating => rating.Arousal));
    }

    private static void RequireSeveral(string[] labels)
    {
        if (labels.Length == 0)
        {
            throw new InputException(
                "There are no trials to learn from: calibrate, or add trials of at least two labels."
            );
        }

        if (labels.Length == 1)
        {
            throw new InputException(
                $"There is only one class: every trial is {Names.Quote(labels[0])}. "
                    + "Add trials with a second label or with other ratings."
            );
        }

        if (labels.Length > Limits.Labels)
        {
            throw new InputException($"There are {labels.Length} different labels, and the limit is {Limits.Labels}.");
        }
    }

    private static string LabelOf(Trial trial, int index, int levels)
    {
        if (trial.Rating is { IsOnScale: false } offScale)
        {
            throw new InputException(
                $"Trial {index + 1} has valence {offScale.Valence} and arousal {offScale.Arousal}: "
                    + $"ratings run from {Rating.Lowest} to {Rating.Highest}."
            );
        }

        if (trial.Label is { } label)
        {
            return Names.CheckLabel(label);
        }

        if (trial.Rating is { } rating)
        {
            return EmotionWords.NameOf(rating, levels);
        }

        throw new InputException($"Trial {index + 1} has neither a label nor ratings: give it one or both.");
    }
}
