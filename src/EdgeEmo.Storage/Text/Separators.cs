using System.Text.RegularExpressions;

namespace EdgeEmo.Storage.Text;

/// <summary>Finds what parts the cells of a table.</summary>
internal static partial class Separators
{
    private const int SampleLines = 100;
    private const int SampleLetters = 256 * 1024;

    /// <summary>The later ones also occur inside cells: as decimal commas, and between words.</summary>
    private const string ByPriority = "\t;,| ";

    /// <summary>Every separator that the file could have, the likeliest first.</summary>
    public static char[] Rank(string path)
    {
        using var file = TextFile.Open(path);
        var lines = new List<string>();
        var sampledLength = 0;
        while (lines.Count < SampleLines && sampledLength < SampleLetters && file.TryReadLine(out var line))
        {
            if (lines.Count == 0 && Declaration().Match(line.ToString()) is { Success: true } declared)
            {
                return [declared.Groups[1].Value[0]];
            }

            if (!line.Trim().IsEmpty)
            {
                lines.Add(QuotedText().Replace(line.Trim().ToString(), "x"));
                sampledLength += line.Length;
            }
        }

        // Titles and comments come first, and need not follow the table's rules.
        var body = lines[(lines.Count / 2)..];
        bool HoldsForMost(Func<string, bool> test) => body.Count(test) * 2 > body.Count;

        var isSpacedDecimalCommas = HoldsForMost(SpacedDecimalCommas().IsMatch);
        bool IsLikely(char separator) =>
            HoldsForMost(line => line.Contains(separator)) && !(separator == ',' && isSpacedDecimalCommas);

        return [.. ByPriority.OrderByDescending(IsLikely)];
    }

    /// <summary>Excel's first line, such as <c>sep=;</c>.</summary>
    [GeneratedRegex("""^"?sep=([\t;,|: ])"?[\t;, ]*$""", RegexOptions.IgnoreCase)]
    public static partial Regex Declaration();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex QuotedText();

    [GeneratedRegex(@"^-?\d+(,\d+)?( +-?\d+(,\d+)?)+$")]
    private static partial Regex SpacedDecimalCommas();
}
