using System.Globalization;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Studies;

/// <summary>The text of a study's table that a researcher may have added rows and columns to.</summary>
internal static class TableText
{
    public static string Of(IReadOnlyList<string> headings, IEnumerable<string[]> rows) =>
        string.Concat(rows.Prepend([.. headings]).Select(row => Line(row, headings.Count)));

    public static string Line(string[] cells, int columns)
    {
        var padding = Enumerable.Repeat("", Math.Max(0, columns - cells.Length));
        return $"{string.Join(',', cells.Concat(padding).Select(Cell))}\n";
    }

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    // A researcher's own column may hold negative numbers, which are no formulas.
    private static string Cell(string text)
    {
        const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return decimal.TryParse(text, PlainNumber, CultureInfo.InvariantCulture, out _) ? text : CsvCell.Escape(text);
    }
}
