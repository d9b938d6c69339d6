using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>
/// A row for each result, on a scale from 0 to 100 %: every person, the mean with its interval, chance and the control.
/// </summary>
internal static class AccuracyPlot
{
    private const int Width = 560;
    private const int RowHeight = 28;
    private const int RightMargin = 30;
    private const int AxisHeight = 22;
    private const int FontSize = 13;
    private const int LineHeight = 16;
    private const int NameGap = 12;
    private const double NarrowestNameEms = 10;
    private const double WidestNameEms = 22;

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
        var nameEms = Math.Clamp(rows.Max(row => PlotLabel.WidthInEms(row.Name)), NarrowestNameEms, WidestNameEms);
        var bottom = 0;
        var drawn = new List<Html>();
        foreach (var row in rows)
        {
            var lines = PlotLabel.Lines(row.Name, nameEms);
            var height = RowHeight + ((lines.Count - 1) * LineHeight);
            drawn.Add(Draw(row, lines, y: bottom + (height / 2.0)));
            bottom += height;
        }

        // The scale starts at 0, and the names lie to its left.
        var left = Math.Ceiling(nameEms * FontSize) + NameGap;
        var width = left + Width + RightMargin;
        var viewBox = $"{-left} 0 {width} {bottom + AxisHeight}";
        var grid = GridPercents.Select(percent => GridLine(percent, bottom));
        return Html.Of(
            $"""
            <svg class="plot" style="max-width:{width}px" viewBox="{viewBox}" role="img" aria-label="{title}">{grid}
            {drawn}</svg>
            """
        );
    }

    private static double X(double share) => Width * share;

    private static Html GridLine(int percent, int bottom)
    {
        var x = X(percent / 100.0);
        var label = Html.Of($"""<text x="{x}" y="{bottom + 16}" text-anchor="middle">{percent} %</text>""");
        return Html.Of($"""<path class="grid" d="M{x} 0V{bottom}"/>{label}""");
    }

    private static Html Draw(Row row, List<string> lines, double y)
    {
        var firstY = y + 4 - ((lines.Count - 1) * LineHeight / 2);
        var label = lines.Select(
            (line, index) =>
                Html.Of($"""<text x="{-NameGap}" y="{firstY + (index * LineHeight)}" text-anchor="end">{line}</text>""")
        );
        if (row.Accuracy is not { } accuracy)
        {
            return Html.Of($"""{label}<text class="faint" x="8" y="{y + 4}">no figure</text>""");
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

    /// <param name="Control">With shuffled labels.</param>
    public sealed record Row(string Name, Accuracy? Accuracy, Accuracy? Control = null);
}
