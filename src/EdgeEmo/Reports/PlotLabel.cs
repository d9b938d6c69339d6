using System.Globalization;

namespace EdgeEmo.Reports;

/// <summary>Breaks a name into lines, because SVG cuts off the text that does not fit.</summary>
internal static class PlotLabel
{
    /// <summary>Errs on the wide side, as the reader's font is not known.</summary>
    public static double WidthInEms(string text) =>
        text.Sum(letter =>
            letter switch
            {
                'm' or 'w' or 'M' or 'W' or '@' or '%' or > '\u024F' => 1.05,
                _ when char.IsUpper(letter) => 0.8,
                _ => 0.65,
            }
        );

    public static List<string> Lines(string name, double widthInEms)
    {
        var lines = new List<string>();
        var line = "";
        var letters = StringInfo.GetTextElementEnumerator(name);
        while (letters.MoveNext())
        {
            var letter = letters.GetTextElement();
            if (line.Length > 0 && WidthInEms(line + letter) > widthInEms)
            {
                var afterLastWord = line.LastIndexOfAny([' ', '-', '_', '/']) + 1;
                var length = afterLastWord > line.Length / 2 ? afterLastWord : line.Length;
                lines.Add(line[..length]);
                line = line[length..];
            }

            line += letter;
        }

        return [.. lines, line];
    }
}
