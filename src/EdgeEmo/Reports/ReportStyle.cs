namespace EdgeEmo.Reports;

/// <summary>The style sheet inside every HTML report.</summary>
internal static class ReportStyle
{
    private const string Text =
        "body { font: 15px/1.5 system-ui, sans-serif; color: #1c2330; background: #fff; "
        + "max-width: 60rem; margin: 2rem auto; padding: 0 1rem }\n"
        + "h1, h2, h3, li, p { overflow-wrap: anywhere }\n"
        + "h1 { font-size: 1.6rem; margin-bottom: .5rem } "
        + "h2 { font-size: 1.15rem; margin: 2.2rem 0 .6rem } "
        + "h3 { font-size: 1rem; margin: 1rem 0 0 }\n";

    private const string Tables =
        ".table { overflow-x: auto } "
        + "table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: .6rem 0 }\n"
        + "th, td { padding: .25rem .8rem; text-align: right; border-bottom: 1px solid #dde2ea; white-space: nowrap } "
        + "thead th { vertical-align: bottom } "
        + ".long { white-space: normal; overflow-wrap: anywhere; min-width: 7em } "
        + "th:first-child { text-align: left }\n"
        + "tbody th { font-weight: normal }\n";

    private const string Remarks =
        ".legend, figcaption { color: #556070; font-size: .87rem } "
        + ".conclusion { background: #eaf2fc; border-left: 4px solid #164a86; padding: .9rem 1.1rem .5rem } "
        + ".conclusion h2 { margin: 0; font-size: 1.3rem } .conclusion p { margin: .5rem 0 } "
        + ".doubtful { background: #fdeeea; border-color: #c2410c }\n"
        + ".found, .nothing { border-left: 4px solid #164a86; padding: .3rem .9rem; margin: .4rem 0 } "
        + ".nothing { background: #fdeeea; border-color: #c2410c; font-weight: 600 } "
        + ".optimistic { background: #fff2d6; border-left: 4px solid #d98a00; padding: .6rem .9rem }\n";

    private const string Plots =
        ".plot { width: 100%; font-size: 13px } "
        + ".plot text { fill: #1c2330 } "
        + ".plot .faint { fill: #556070 }\n"
        + ".grid { stroke: #e3e7ee } "
        + ".chance { stroke: #556070; stroke-dasharray: 4 3 } "
        + ".control { stroke: #c2410c; stroke-width: 2 }\n"
        + ".person { fill: #3884d6; opacity: .4 } "
        + ".interval { stroke: #164a86; stroke-width: 3 } "
        + ".mean { fill: #164a86 }\n";

    private const string Heads =
        ".heads { display: grid; grid-template-columns: repeat(auto-fill, minmax(10rem, 1fr)); gap: .4rem } "
        + "figure { margin: 0; text-align: center }\n"
        + "figure text { text-anchor: middle } "
        + ".head { fill: none; stroke: #8a94a3; stroke-width: 2 } "
        + ".site { stroke: #b4bcc8 } "
        + ".holds { stroke: #000; stroke-width: 2.5 }\n"
        + ".scale { display: inline-block; width: 7rem; height: .7rem; border: 1px solid #b4bcc8 }";

    public static Html Css { get; } = Html.Literal(Text + Tables + Remarks + Plots + Heads);
}
