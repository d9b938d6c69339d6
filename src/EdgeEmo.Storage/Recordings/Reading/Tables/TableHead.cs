using System.Globalization;
using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Recordings.Reading.Tables;

/// <summary>
/// The first rows of a text recording, parted into titles, headings and data. A layout is recognised from these.
/// </summary>
internal sealed partial class TableHead
{
    private const int MaxRows = 200;
    private const int MaxCells = 50_000;
    private const int MaxColumns = 4096;

    /// <summary>A long cell counts towards <see cref="MaxCells"/> once more for each of these.</summary>
    private const int LettersPerCell = 32;

    public TableHead(string path)
    {
        Path = path;
        Separator = Separators.Rank(path)[0];
        var (rows, lines) = ReadRows();
        var firstNamed = rows.FindIndex(NamesElectrodes);
        var above = rows[..CountRowsAboveData(rows, firstNamed)];
        Data = rows[above.Count..];

        var hasNames = firstNamed >= 0;
        var header = hasNames ? above.FindLastIndex(NamesElectrodes) : above.FindLastIndex(CouldBeHeadings);
        var titleRows = hasNames ? above[..header] : above;
        Title = string.Join('\n', titleRows.Select(row => string.Join(Separator == ' ' ? " " : ", ", row)));
        Headings = header < 0 ? [] : JoinBrackets(above[header]);
        var hasUnits = header >= 0 && header + 1 < above.Count && IsUnits(above[header + 1]);
        if (hasUnits)
        {
            var units = above[header + 1];
            Headings = [.. Headings.Select((name, column) => WithUnit(name, units.ElementAtOrDefault(column)))];
        }

        var lastHeaderRow = hasUnits ? header + 1 : header;
        var lastHeadRow = hasNames ? lastHeaderRow : above.Count - 1;
        LastHeadLine = lastHeadRow < 0 ? 0 : lines[lastHeadRow];
    }

    public string Path { get; }

    public char Separator { get; }

    /// <summary>The text above the table.</summary>
    public string Title { get; }

    /// <summary>Empty if the table has no header.</summary>
    public string[] Headings { get; }

    public IReadOnlyList<string[]> Data { get; }

    /// <summary>Samples start below this line.</summary>
    public long LastHeadLine { get; }

    /// <summary>How many cells most rows of data have.</summary>
    public int Width => Data.Count == 0 ? 0 : Data.CountBy(row => row.Length).MaxBy(width => width.Value).Key;

    /// <summary>
    /// The width of longer rows that keep coming, as when every tenth also has motion. Damaged rows differ in width.
    /// </summary>
    public int? LongRowWidth
    {
        get
        {
            var usual = Width;
            var widths = Data.CountBy(row => row.Length);
            return widths.Where(width => width.Key > usual && width.Value >= 3).Max(width => (int?)width.Key);
        }
    }

    /// <summary>
    /// A rate in the title, such as "sampling:128", "sampling rate:eeg_256;mot_64" or "Sample Rate = 250 Hz".
    /// </summary>
    public double? TitleRateHz =>
        TitleRate().Match(Title) is { Success: true } found ? Number(found.Groups["hz"].Value) : null;

    public static double? Number(string? cell) =>
        NumberText.TryParse(cell, DecimalMarks.Point | DecimalMarks.Comma, out var value) ? value : null;

    /// <summary>The value of a "name:value" pair in the title.</summary>
    public string? Tag(string name)
    {
        bool IsWanted(Match tag) => tag.Groups["name"].Value.Trim().Equals(name, StringComparison.OrdinalIgnoreCase);

        return Tags().Matches(Title).FirstOrDefault(IsWanted)?.Groups["value"].Value.Trim();
    }

    public long? CountTag(string name) =>
        long.TryParse(Tag(name), CultureInfo.InvariantCulture, out var count) ? count : null;

    /// <summary>The column with this <see cref="ChannelLabel.Key"/>, or -1.</summary>
    public int ColumnOf(string key) => Array.FindIndex(Headings, heading => ChannelLabel.Parse(heading).Key == key);

    /// <summary>The numbers among the first values of a column.</summary>
    public double[] Numbers(int column) =>
        [.. Data.Select(row => Number(row.ElementAtOrDefault(column))).OfType<double>()];

    private static bool IsNumber(string cell) => Number(cell) is not null;

    private static bool IsMostlyNumbers(string[] row) => 2 * row.Count(IsNumber) > row.Count(cell => cell.Length > 0);

    private static string Bare(string unit) => unit.Trim('(', ')', '[', ']');

    private static bool IsUnits(string[] row) => row.Count(cell => VoltageUnit.Microvolts(Bare(cell)) is not null) >= 2;

    private static bool NamesElectrodes(string[] row) =>
        row.Count(cell => cell.Any(char.IsLetter) && ChannelLabel.Parse(cell).Electrode is not null) >= 2;

    private static string WithUnit(string heading, string? unitCell)
    {
        var unit = Bare(unitCell ?? "");
        return unit.Length > 0 && !heading.EndsWith(')') ? $"{heading} ({unit})" : heading;
    }

    // Below the names of electrodes, any row with two numbers is data.
    // With no such names, it takes two rows of mostly numbers.
    private static int CountRowsAboveData(List<string[]> rows, int firstNamed)
    {
        var firstData =
            firstNamed >= 0
                ? rows.FindIndex(firstNamed + 1, row => row.Count(IsNumber) >= 2)
                : Enumerable.Range(0, rows.Count).FirstOrDefault(i => rows.Skip(i).Take(2).All(IsMostlyNumbers), -1);
        return firstData < 0 ? rows.Count : firstData;
    }

    // Scripts print a list into a heading, commas and all: MARKERS['a','b'].
    private static string[] JoinBrackets(string[] cells)
    {
        var headings = new List<string>();
        for (var i = 0; i < cells.Length; i++)
        {
            var last = cells[i].Contains('[') ? Math.Max(i, Array.FindIndex(cells, i, cell => cell.Contains(']'))) : i;
            headings.Add(string.Join(',', cells[i..(last + 1)]));
            i = last;
        }

        return [.. headings];
    }

    private bool CouldBeHeadings(string[] row) =>
        Data.Count > 0 && 2 * row.Length > Data[0].Length && !row.Any(IsNumber) && !IsUnits(row);

    private (List<string[]> Rows, List<long> Lines) ReadRows()
    {
        using var table = DelimitedReader.Open(Path, Separator);
        var rows = new List<string[]>();
        var lines = new List<long>();
        var size = 0L;
        while (rows.Count < MaxRows && size < MaxCells && table.Read())
        {
            if (table.Count > MaxColumns)
            {
                throw new InputException(
                    $"{Path}, line {table.Line} has {table.Count} cells, as when the electrodes are in rows. "
                        + ForeignFormats.TransposeAdvice
                );
            }

            rows.Add(table.Cells());
            lines.Add(table.Line);
            size += rows[^1].Sum(cell => 1 + (cell.Length / LettersPerCell));
        }

        if (rows.Count == 0)
        {
            throw new InputException($"{Path} is empty: check that the recording was saved.");
        }

        return (rows, lines);
    }

    [GeneratedRegex(
        @"(sampling|sample)[ _]?(rate|frequency|(?<=sampling))( ?\(hz\))?\s*[:=,]\s*"
            + @"([a-z]+_[0-9.]+[;, ]+)*?(eeg_)?(?<hz>[0-9]+(\.[0-9]+)?)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TitleRate();

    [GeneratedRegex(
        @"(^|[,;\t])[#% ]{0,9}(?<name>[a-z][a-z ]{0,30}):(?<value>[^,;\t\n]*)",
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    )]
    private static partial Regex Tags();
}
