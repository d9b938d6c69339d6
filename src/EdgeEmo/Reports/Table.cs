using System.Text;

namespace EdgeEmo.Reports;

/// <summary>
/// Plain text in rows and columns, for a terminal or a page. The first column names the row; the others hold figures.
/// </summary>
internal sealed record Table(string Title, IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    public const string None = "-";

    public static string Percent(double? share) => share is null ? None : $"{100 * share:0.0} %";

    /// <summary>A cell of the user's table must not move the cursor or recolour the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public override string ToString()
    {
        var lines = Rows.Prepend(Headings).Select(row => row.Select(Printable).ToArray()).ToArray();
        var widths = Headings.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
        var text = new StringBuilder().AppendLine(Printable(Title));
        foreach (var line in lines)
        {
            foreach (var (column, cell) in line.Index())
            {
                var padded = column == 0 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
                text.Append("  ").Append(padded);
            }

            text.AppendLine();
        }

        return text.ToString();
    }
}
