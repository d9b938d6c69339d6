using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Training;

/// <summary>The classes of a calibration as cells of the grid of valence and arousal.</summary>
internal static class RatingGrid
{
    /// <summary>
    /// Whether the classes are cells: the ratings named them, or the labels are all nine words of the grid. A few of
    /// those words alone, such as calm and stressed, are ordinary labels.
    /// </summary>
    public static bool Holds(IReadOnlyList<Trial> trials, string[] labels) =>
        labels.All(label => EmotionWords.CellOf(label) is not null)
        && (labels.Length == GridCell.Levels * GridCell.Levels || AreOnlyRated(trials));

    public static GridCell[] CellsOf(string[] labels) => [.. labels.Select(label => EmotionWords.CellOf(label)!.Value)];

    /// <summary>The name of every pair of a valence and an arousal that occur, in alphabetical order.</summary>
    public static string[] Completed(string[] labels)
    {
        var cells = CellsOf(labels);
        var names =
            from first in cells
            from second in cells
            select EmotionWords.NameOf(new GridCell(first.Valence, second.Arousal));
        return [.. names.Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// A cell lies at the mean valence of its row and the mean arousal of its column. So a cell without trials has a
    /// place too, and a state's valence does not depend on its arousal.
    /// </summary>
    public static Rating?[] PlacesOf(IReadOnlyList<GridCell> cells, IEnumerable<Example> examples)
    {
        Rating RatingOf(Example example) => example.Trial.Rating ?? cells[example.Class].Centre;
        var rows = examples.ToLookup(example => cells[example.Class].Valence, example => RatingOf(example).Valence);
        var columns = examples.ToLookup(example => cells[example.Class].Arousal, example => RatingOf(example).Arousal);
        return
        [
            .. cells.Select(cell => new Rating(
                rows[cell.Valence].DefaultIfEmpty(cell.Centre.Valence).Average(),
                columns[cell.Arousal].DefaultIfEmpty(cell.Centre.Arousal).Average()
            )),
        ];
    }

    // A check-in asks for the cells by their words, and leaves them cells.
    private static bool AreOnlyRated(IReadOnlyList<Trial> trials) =>
        trials.Any(trial => trial.Label is null) && trials.All(trial => trial.Label is null || trial.IsCheckIn);
}
