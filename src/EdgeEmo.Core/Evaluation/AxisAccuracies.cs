using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Evaluation;

/// <summary>How often each axis's level was right, whatever the other axis said.</summary>
/// <param name="Valence">Null where the held-out trials had only one level of it.</param>
/// <param name="Arousal">Null where the held-out trials had only one level of it.</param>
public sealed record AxisAccuracies(AxisAccuracy? Valence, AxisAccuracy? Arousal)
{
    /// <summary>Null where the classes are not cells of the rating grid, or nothing was held out.</summary>
    internal static AxisAccuracies? Of(IReadOnlyList<GridCell>? cells, Confusion? confusion) =>
        cells is null || confusion is null ? null : OfPeople(cells, [confusion]);

    /// <summary>The mean over people, for each axis over those whose trials had two levels of it or more.</summary>
    internal static AxisAccuracies? Of(IReadOnlyList<GridCell>? cells, IEnumerable<TrialOutcome> trials)
    {
        if (cells is null)
        {
            return null;
        }

        var people = trials.GroupBy(trial => trial.Subject, trial => trial.Answers);
        return OfPeople(cells, [.. people.Select(own => Confusion.Sum(cells.Count, own))]);
    }

    /// <summary>The same figures with fewer digits, for printing.</summary>
    /// <param name="decimals">How many digits follow the point.</param>
    public AxisAccuracies Rounded(int decimals) => new(Valence?.Rounded(decimals), Arousal?.Rounded(decimals));

    /// <summary>A sentence for each axis that has a figure.</summary>
    internal IEnumerable<string> Sentences()
    {
        string?[] sentences = [Valence?.Sentence("Valence"), Arousal?.Sentence("Arousal")];
        return sentences.OfType<string>();
    }

    private static AxisAccuracies OfPeople(IReadOnlyList<GridCell> cells, Confusion[] people)
    {
        AxisAccuracy? OfAxis(Func<GridCell, int> levelOf)
        {
            var varied = people
                .Select(person => person.Merged(GridCell.Levels, label => levelOf(cells[label])))
                .Where(levels => levels.Tested.Count() > 1)
                .ToArray();
            return varied.Length == 0
                ? null
                : new(varied.Average(levels => levels.BalancedAccuracy), varied.Average(levels => levels.Chance));
        }

        return new AxisAccuracies(OfAxis(cell => cell.Valence), OfAxis(cell => cell.Arousal));
    }
}

/// <summary>The result on valence alone, or on arousal alone.</summary>
/// <param name="BalancedAccuracy">From 0 to 1: the share of right answers, averaged over the axis's levels.</param>
/// <param name="Chance">What guessing would give.</param>
public sealed record AxisAccuracy(double BalancedAccuracy, double Chance)
{
    internal AxisAccuracy Rounded(int decimals) =>
        new(Math.Round(BalancedAccuracy, decimals), Math.Round(Chance, decimals));

    internal string Sentence(string axis) =>
        $"{axis} alone was right {100 * BalancedAccuracy:0.0} % of the time, "
        + $"where guessing gives {100 * Chance:0.0} %.";
}
