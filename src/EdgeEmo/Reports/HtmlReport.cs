using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>One file with no script and nothing to load, so that it can be mailed or opened offline.</summary>
internal static class HtmlReport
{
    private static readonly Html Style = Html.Of(
        $$"""
        body { font: 15px/1.5 system-ui, sans-serif; color: #1c2330; background: #fff; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
        h1, h2, h3, li, p { overflow-wrap: anywhere }
        h1 { font-size: 1.6rem; margin-bottom: .5rem } h2 { font-size: 1.15rem; margin: 2.2rem 0 .6rem } h3 { font-size: 1rem; margin: 1rem 0 0 }
        .table { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .6rem 0 }
        th, td { padding: .25rem .8rem; text-align: right; border-bottom: 1px solid #dde2ea; white-space: nowrap } th:first-child { text-align: left }
        tbody th { font-weight: normal }
        .legend, figcaption { color: #556070; font-size: .87rem } .optimistic { background: #fff2d6; border-left: 4px solid #d98a00; padding: .6rem .9rem }
        .plot { width: 100%; max-width: 740px; font-size: 13px } .plot text { fill: #1c2330 } .plot .faint { fill: #556070 }
        .grid { stroke: #e3e7ee } .chance { stroke: #556070; stroke-dasharray: 4 3 } .control { stroke: #c2410c; stroke-width: 2 }
        .person { fill: #3884d6; opacity: .4 } .interval { stroke: #164a86; stroke-width: 3 } .mean { fill: #164a86 }
        .heads { display: grid; grid-template-columns: repeat(auto-fill, minmax(10rem, 1fr)); gap: .4rem } figure { margin: 0; text-align: center }
        figure text { text-anchor: middle } .head { fill: none; stroke: #8a94a3; stroke-width: 2 } .site { stroke: #b4bcc8 } .holds { stroke: #000; stroke-width: 2.5 }
        .scale { display: inline-block; width: 7rem; height: .7rem; border: 1px solid #b4bcc8 }
        """
    );

    public static string Of(
        string tableName,
        IReadOnlyList<EvaluationResult> results,
        IReadOnlyList<BandCorrelation> correlations
    ) =>
        Page(
            $"Evaluation of {tableName}",
            Html.Of(
                $"{Overview(results, ResultTables.Notes(results))}{results.Select(Confusion)}{Correlations(correlations)}"
            )
        );

    public static string Of(string tableName, Study study) =>
        Page(
            $"Analysis of {tableName}",
            Html.Of(
                $"{Overview([study.Overall], ResultTables.Notes(study))}{Correlations(study.Correlations)}{study.Factors.Select(Factor)}"
            )
        );

    private static string Page(string title, Html body) =>
        Html.Of(
                $"""
                <!doctype html>
                <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>{title}</title><style>{Style}</style></head>
                <body><h1>{title}</h1>
                {body}
                <p class="legend">Written by EdgeEmo {typeof(HtmlReport).Assembly.GetName().Version?.ToString(
                    3
                )}.</p></body></html>

                """
            )
            .ToString();

    private static Html Overview(IReadOnlyList<EvaluationResult> results, IEnumerable<string> notes)
    {
        var (split, summary) = (results[0].Split, ResultTables.Summary(results));
        return Html.Of(
            $"""
            <p class="{(split == Split.KFold ? "optimistic" : "")}">{ResultTables.Describe(split)}</p>
            <h2>{summary.Title}</h2>{AccuracyPlot.Of(
                summary.Title,
                [.. results.Select(result => (result.Method, result.Accuracy, result.Control))]
            )}
            {AccuracyPlot.Legend}{Grid(summary)}<ul>{notes.Select(note => Html.Of($"<li>{note}</li>"))}</ul>
            """
        );
    }

    private static Html Confusion(EvaluationResult result)
    {
        var table = ResultTables.Confusion(result);
        return Html.Of(
            $"<h2>{table.Title}</h2>{Grid(table, (row, column) => column < result.Labels.Count ? result.Confusion.Share(row, column) : 0)}"
        );
    }

    private static Html Correlations(IReadOnlyList<BandCorrelation> correlations)
    {
        var strongest = ResultTables.Strongest(correlations);
        return correlations.Count == 0
            ? Html.Of($"<h2>Scalp maps</h2><p>There are too few trials for a correlation.</p>")
            : Html.Of($"<h2>Scalp maps</h2>{ScalpMaps.Of(correlations)}<h2>{strongest.Title}</h2>{Grid(strongest)}");
    }

    private static Html Factor(Factor factor)
    {
        var table = ResultTables.Of(factor);
        var plot = AccuracyPlot.Of(
            table.Title,
            [
                .. factor.Conditions.Select(condition =>
                    (ResultTables.NameOf(condition), condition.Accuracy, (Accuracy?)null)
                ),
            ]
        );
        return Html.Of($"<h2>{table.Title}</h2>{plot}{Grid(table)}");
    }

    /// <param name="shade">From 0 to 1, for a row and a column of figures.</param>
    private static Html Grid(Table table, Func<int, int, double>? shade = null)
    {
        Html Cell(string text, int row, int column) =>
            shade is null
                ? Html.Of($"<td>{text}</td>")
                : Html.Of($"""<td style="background:rgba(56,132,214,{0.8 * shade(row, column)})">{text}</td>""");

        var rows = table.Rows.Select(
            (cells, row) =>
                Html.Of(
                    $"<tr><th>{cells[0]}</th>{cells.Skip(1).Select((text, column) => Cell(text, row, column))}</tr>"
                )
        );
        return Html.Of(
            $"""
            <div class="table"><table><thead><tr>{table.Headings.Select(heading =>
                Html.Of($"<th>{heading}</th>")
            )}</tr></thead><tbody>{rows}</tbody></table></div>
            """
        );
    }
}
