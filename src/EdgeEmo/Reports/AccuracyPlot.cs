using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>A row for each result, on a scale from 0 to 100 %: every person, the mean with its interval, chance and the control.</summary>
internal static class AccuracyPlot
{
    private const int Left = 150;
    private const int Width = 560;
    private const int RowHeight = 28;
    private const int LongestName = 20;

    public static Html Legend { get; } =
        Html.Of(
            $"""
            <p class="legend">Large dot and bar: the mean and its 95 % interval. Small dots: people. Dashed line: chance. Cross: shuffled labels.</p>
            """
        );

    public static Html Of(string title, IReadOnlyList<(string Name, Accuracy? Accuracy, Accuracy? Control)> rows)
    {
        var bottom = rows.Count * RowHeight;
        var grid = Enumerable
            .Range(0, 5)
            .Select(step =>
                Html.Of(
                    $"""
                    <path class="grid" d="M{X(step / 4.0)} 0V{bottom}"/><text x="{X(step / 4.0)}" y="{bottom
                        + 16}" text-anchor="middle">{step * 25} %</text>
                    """
                )
            );
        return Html.Of(
            $"""
            <svg class="plot" viewBox="0 0 {Left + Width + 30} {bottom + 22}" role="img" aria-label="{title}">{grid}
            {rows.Select((row, index) => Row(row.Name, row.Accuracy, row.Control, (index + 0.5) * RowHeight))}</svg>
            """
        );
    }

    private static double X(double share) => Left + (Width * share);

    private static Html Row(string name, Accuracy? accuracy, Accuracy? control, double y)
    {
        var shown =
            name.EnumerateRunes().Count() > LongestName
                ? string.Concat(name.EnumerateRunes().Take(LongestName - 1)) + "…"
                : name;
        var label = Html.Of($"""<text x="{Left - 12}" y="{y + 4}" text-anchor="end">{shown}</text>""");
        if (accuracy is null)
        {
            return Html.Of($"""{label}<text class="faint" x="{Left + 8}" y="{y + 4}">no figure</text>""");
        }

        var (low, high) = accuracy.Interval ?? (accuracy.Mean, accuracy.Mean);
        var people = accuracy.People.Select(
            (person, index) =>
                Html.Of(
                    $"""
                    <circle class="person" cx="{X(person.Accuracy)}" cy="{y
                        + (((index % 5) - 2) * 3)}" r="2.5"><title>{person.Subject} {Table.Percent(
                        person.Accuracy
                    )}</title></circle>
                    """
                )
        );
        var cross = control is null
            ? null
            : Html.Of($"""<path class="control" d="M{X(control.Mean) - 5} {y - 5}l10 10m0 -10l-10 10"/>""");
        return Html.Of(
            $"""
            {label}<path class="chance" d="M{X(accuracy.Chance)} {y - (RowHeight / 2)}v{RowHeight}"/>{people}{cross}
            <path class="interval" d="M{X(low)} {y}H{X(high)}"/>
            <circle class="mean" cx="{X(accuracy.Mean)}" cy="{y}" r="5.5"><title>{Table.Percent(
                accuracy.Mean
            )}</title></circle>
            """
        );
    }
}
