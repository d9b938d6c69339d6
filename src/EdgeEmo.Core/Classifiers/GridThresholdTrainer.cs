using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// Thresholds for classes that are cells of the rating grid: cuts between the rated levels of arousal, and within each
/// of those between all the rated levels of valence (Liu et al. 2010).
/// </summary>
internal static class GridThresholdTrainer
{
    public static Thresholds Fit(Samples samples, IReadOnlyList<GridCell> cells, ThresholdInputs inputs)
    {
        var measured = Array.ConvertAll(samples.PresentClasses(), @class =>
        {
            var seconds = samples.FeaturesOf(@class);
            var arousal = seconds.Average(second => second[inputs.Arousal]);
            return new Measured(cells[@class], arousal, seconds.Average(second => inputs.ValenceOf(second)));
        });
        var columns = measured.GroupBy(each => each.Cell.Arousal).OrderBy(ArousalOf).ToArray();
        var usual = UsualValences(columns);
        var classOf = cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);

        ArousalLevel LevelOf(IGrouping<int, Measured> column)
        {
            // A cell without trials lies as far from the others of its column as it does in the other columns.
            var shift = column.Average(each => each.Valence - usual[each.Cell.Valence]);
            var own = column.ToDictionary(each => each.Cell.Valence, each => each.Valence);
            var ordered = usual
                .Select(row => (Row: row.Key, Mean: own.GetValueOrDefault(row.Key, row.Value + shift)))
                .OrderBy(cell => cell.Mean)
                .ToArray();
            return new ArousalLevel(
                [.. ordered.Select(cell => classOf[new GridCell(cell.Row, column.Key)])],
                Thresholds.Midpoints(ordered.Select(cell => cell.Mean))
            );
        }

        var arousalCuts = Thresholds.Midpoints(columns.Select(ArousalOf));
        return new Thresholds(Shape.Of(Layout.Thresholds, samples), inputs, arousalCuts, [.. columns.Select(LevelOf)]);
    }

    private static float ArousalOf(IEnumerable<Measured> column) => column.Average(each => each.Arousal);

    /// <summary>The mean feature of each level of valence, from the columns that have them all, if any does.</summary>
    private static Dictionary<int, float> UsualValences(IGrouping<int, Measured>[] columns)
    {
        var levelCount = columns.SelectMany(column => column).DistinctBy(each => each.Cell.Valence).Count();
        var complete = Array.FindAll(columns, column => column.Count() == levelCount);
        return (complete.Length > 0 ? complete : columns)
            .SelectMany(column => column)
            .GroupBy(each => each.Cell.Valence)
            .ToDictionary(row => row.Key, row => row.Average(each => each.Valence));
    }

    private sealed record Measured(GridCell Cell, float Arousal, float Valence);
}
