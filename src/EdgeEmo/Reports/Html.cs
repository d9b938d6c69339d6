using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace EdgeEmo.Reports;

/// <summary>
/// A piece of markup. Whatever is interpolated into one is escaped unless it is markup itself, so users' text stays
/// text.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (8 * formattedCount));

    public static Html Of(Html markup) => markup;

    /// <summary>Markup with nothing to fill in. Only a constant may pass unescaped.</summary>
    public static Html Literal([ConstantExpected] string markup)
    {
        var html = new Html(markup.Length, formattedCount: 0);
        html.AppendLiteral(markup);
        return html;
    }

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(double number, string format = "0.##") => _text.Append(number.ToString(format));

    public void AppendFormatted(Html? markup) => _text.Append(markup?._text);

    public void AppendFormatted(IEnumerable<Html> pieces) => _text.AppendJoin('\n', pieces);

    public override string ToString() => _text.ToString();
}
