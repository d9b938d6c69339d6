using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>One file with no script and nothing to load, so that it can be mailed or opened offline.</summary>
internal static class HtmlReport
{
    private const int LongestUnwrapped = 15;

    public static string Of(
        string tableName,
        IReadOnlyList<EvaluationResult> results,
        IReadOnlyList<BandCorrelation> correlations
    )
    {
        var overview = Overview(results, ResultTables.Notes(results));
        var body = Html.Of($"{overview}{results.Select(Confusion)}{Correlations(correlations)}");
        return Page($"Evaluation of {tableName}", body);
    }

    public static string Of(string tableName, Study study)
    {
        var overview = Overview([study.Overall], ResultTables.Notes(study));
        var body = Html.Of($"{overview}{Correlations(study.Correlations)}{study.Factors.Select(Factor)}");
        return Page($"Analysis of {tableName}", body);
    }

    private static string Page(string title, Html body)
    {
        var viewport = Html.Literal("""<meta name="viewport" content="width=device-width, initial-scale=1">""");
        var version = typeof(HtmlReport).Assembly.GetName().Version?.ToString(fieldCount: 3);
        var page = Html.Of(
            $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">{viewport}
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{title}</title><style>{ReportStyle.Css}</style></head>
            <body><h1>{title}</h1>
            {body}
            <p class="legend">Written by EdgeEmo {version}.</p></body></html>

            """
        );
        return page.ToString();
    }

    private static Html Overview(IReadOnlyList<EvaluationResult> results, IEnumerable<string> notes)
    {
        var split = results[0].Split;
        var splitClass = split == Split.KFold ? "optimistic" : "";
        var summary = ResultTables.Summary(results);
        var rows = results.Select(result => new AccuracyPlot.Row(result.Method, result.Accuracy, result.Control));
        var plot = AccuracyPlot.Of(summary.Title, [.. rows]);
        var items = notes.Select(note => Html.Of($"<li>{note}</li>"));
        var findings = results
            .Select(Finding.Of)
            .Select(finding =>
                Html.Of($"""<p class="{(finding.IsNothing ? "nothing" : "found")}">{finding.Text}</p>""")
            );
        return Html.Of(
            $"""
            {Opening(Conclusion.Of(results))}
            <h2>How it was tested</h2>
            <p class="{splitClass}">{ResultTables.Describe(split)}</p>
            {findings}
            <h2>{summary.Title}</h2>{plot}
            {AccuracyPlot.Legend}{Grid(summary)}<ul>{items}</ul>
            """
        );
    }

    private static Html Opening(Conclusion conclusion)
    {
        var tone = conclusion.Holds ? "sound" : "doubtful";
        var reasons = conclusion.Reasons.Select(reason => Html.Of($"<p>{reason}</p>"));
        return Html.Of($"""<section class="conclusion {tone}"><h2>{conclusion.Headline}</h2>{reasons}</section>""");
    }

    private static Html Confusion(EvaluationResult result)
    {
        // The last column, of seconds with no answer, stays white.
        double Shade(int row, int column) => column < result.Labels.Count ? result.Confusion.Share(row, column) : 0;

        var table = ResultTables.Confusion(result);
        return Html.Of($"<h2>{table.Title}</h2>{Grid(table, Shade)}");
    }

    private static Html Correlations(IReadOnlyList<BandCorrelation> correlations)
    {
        var strongest = ResultTables.Strongest(correlations);
        return correlations.Count == 0
            ? Html.Literal("<h2>Scalp maps</h2><p>There are too few trials for a correlation.</p>")
            : Html.Of($"<h2>Scalp maps</h2>{ScalpMaps.Of(correlations)}<h2>{strongest.Title}</h2>{Grid(strongest)}");
    }

    private static Html Factor(Factor factor)
    {
        var table = ResultTables.Of(factor);
        var rows = factor.Conditions.Select(each => new AccuracyPlot.Row(ResultTables.NameOf(each), each.Accuracy));
        var plot = AccuracyPlot.Of(table.Title, [.. rows]);
        return Html.Of($"<h2>{table.Title}</h2>{plot}{Grid(table)}");
    }

    // Users' long names wrap, so that they push no figure off the page.
    private static Html Heading(string text) =>
        text.Length > LongestUnwrapped ? Html.Of($"""<th class="long">{text}</th>""") : Html.Of($"<th>{text}</th>");

    /// <param name="shade">From 0 to 1, for a row and a column of figures.</param>
    private static Html Grid(Table table, Func<int, int, double>? shade = null)
    {
        Html Cell(string text, int row, int column) =>
            shade is null
                ? Html.Of($"<td>{text}</td>")
                : Html.Of($"""<td style="background:rgba(56,132,214,{0.8 * shade(row, column)})">{text}</td>""");

        Html Row(IReadOnlyList<string> cells, int row)
        {
            var figures = cells.Skip(1).Select((text, column) => Cell(text, row, column));
            return Html.Of($"<tr>{Heading(cells[0])}{figures}</tr>");
        }

        var headings = table.Headings.Select(Heading);
        var rows = table.Rows.Select(Row);
        return Html.Of(
            $"""<div class="table"><table><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table></div>"""
        );
    }
}
