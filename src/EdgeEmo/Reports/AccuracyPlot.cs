using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>
/// A row for each result, on a scale from 0 to 100 %: every person, the mean with its interval, chance and the control.
/// </summary>
internal static class AccuracyPlot
{
    private const int Left = 150;
    private const int Width = 560;
    private const int RowHeight = 28;
    private const int RightMargin = 30;
    private const int AxisHeight = 22;
    private const int LongestName = 20;

    /// <summary>People's dots take these heights in turn, so that equal results do not hide each other.</summary>
    private static readonly int[] DotOffsets = [-6, -3, 0, 3, 6];

    private static readonly int[] GridPercents = [0, 25, 50, 75, 100];

    public static Html Legend { get; } =
        Html.Literal(
            """<p class="legend">Large dot and bar: the mean and its 95 % interval. Small dots: people. """
                + "Dashed line: chance. Cross: shuffled labels.</p>"
        );

    public static Html Of(string title, IReadOnlyList<Row> rows)
    {
        var bottom = rows.Count * RowHeight;
        var viewBox = $"0 0 {Left + Width + RightMargin} {bottom + AxisHeight}";
        var grid = GridPercents.Select(percent => GridLine(percent, bottom));
        var drawn = rows.Select((row, index) => Draw(row, y: (index + 0.5) * RowHeight));
        return Html.Of(
            $"""
            <svg class="plot" viewBox="{viewBox}" role="img" aria-label="{title}">{grid}
            {drawn}</svg>
            """
        );
    }

    private static double X(double share) => Left + (Width * share);

    private static Html GridLine(int percent, int bottom)
    {
        var x = X(percent / 100.0);
        var label = Html.Of($"""<text x="{x}" y="{bottom + 16}" text-anchor="middle">{percent} %</text>""");
        return Html.Of($"""<path class="grid" d="M{x} 0V{bottom}"/>{label}""");
    }

    private static Html Draw(Row row, double y)
    {
        var label = Html.Of($"""<text x="{Left - 12}" y="{y + 4}" text-anchor="end">{Shortened(row.Name)}</text>""");
        if (row.Accuracy is not { } accuracy)
        {
            return Html.Of($"""{label}<text class="faint" x="{Left + 8}" y="{y + 4}">no figure</text>""");
        }

        var (low, high) = accuracy.Interval ?? (accuracy.Mean, accuracy.Mean);
        var cross = row.Control is null
            ? null
            : Html.Of($"""<path class="control" d="M{X(row.Control.Mean) - 5} {y - 5}l10 10m0 -10l-10 10"/>""");
        var people = People(accuracy, y);
        var mean = Table.Percent(accuracy.Mean);
        return Html.Of(
            $"""
            {label}<path class="chance" d="M{X(accuracy.Chance)} {y - (RowHeight / 2)}v{RowHeight}"/>{people}{cross}
            <path class="interval" d="M{X(low)} {y}H{X(high)}"/>
            <circle class="mean" cx="{X(accuracy.Mean)}" cy="{y}" r="5.5"><title>{mean}</title></circle>
            """
        );
    }

    private static IEnumerable<Html> People(Accuracy accuracy, double rowY)
    {
        foreach (var (index, person) in accuracy.People.Index())
        {
            var x = X(person.Accuracy);
            var y = rowY + DotOffsets[index % DotOffsets.Length];
            var title = $"{person.Subject} {Table.Percent(person.Accuracy)}";
            yield return Html.Of(
                $"""<circle class="person" cx="{x}" cy="{y}" r="2.5"><title>{title}</title></circle>"""
            );
        }
    }

    private static string Shortened(string name)
    {
        var letters = name.EnumerateRunes().ToList();
        return letters.Count > LongestName ? string.Concat(letters.Take(LongestName - 1)) + "…" : name;
    }

    /// <param name="Control">With shuffled labels.</param>
    public sealed record Row(string Name, Accuracy? Accuracy, Accuracy? Control = null);
}
