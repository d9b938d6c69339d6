using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>Scripts often append a marker to their rows and forget its heading.</summary>
internal static class UnheadedMarkers
{
    /// <summary>
    /// The columns without a heading that look like markers in the first rows. The column after the last heading is
    /// among them while it is empty, as the first marker may come much later.
    /// </summary>
    public static int[] Columns(TableHead head, ChannelLabel[] labels)
    {
        var unheaded = Enumerable.Range(0, labels.Length).Where(column => IsNoHeading(labels[column].Text));
        var candidates = head.Width <= labels.Length + 1 ? unheaded.Append(labels.Length) : unheaded;
        return [.. candidates.Where(column => LooksLikeMarkers([.. head.Data.Select(row => CellOf(row, column))]))];
    }

    /// <summary>
    /// Whether a row's one cell too many is a marker. In two rows that ran into one, it is the value of the last
    /// column, and so is like that column's value in the row before.
    /// </summary>
    public static bool IsMarker(DelimitedReader table, int column, double lastColumnBefore) =>
        !table.TryNumber(column, out var code)
        || (double.IsInteger(code) && !(Math.Abs(code - lastColumnBefore) <= 0.1 * Math.Abs(lastColumnBefore)));

    // pandas calls such a column "Unnamed: 15".
    private static bool IsNoHeading(string text) =>
        text.Length == 0 || text.StartsWith("Unnamed: ", StringComparison.Ordinal);

    private static string CellOf(string[] row, int column) => row.ElementAtOrDefault(column) ?? "";

    // Mostly nothing with a code now and then, or a word that is held for long.
    private static bool LooksLikeMarkers(string[] cells)
    {
        var filled = Array.FindAll(cells, cell => cell.Length > 0 && TableHead.Number(cell) != 0);
        var numbers = filled.Select(TableHead.Number).OfType<double>().ToList();
        var changes = cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second);
        var isSparse = 2 * filled.Length < cells.Length && numbers.TrueForAll(double.IsInteger);
        var isHeldWord = numbers.Count == 0 && 10 * changes < cells.Length && !filled.Any(cell => cell.Contains(':'));
        return isSparse || isHeldWord;
    }
}
