using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Trials;

/// <summary>The table that says which stretch of which recording had which label or rating.</summary>
public static class TrialTable
{
    private const int MaxRows = 100_000;
    private const int MaxColumns = 256;

    // What a row and each of its cells take in memory, apart from their letters.
    private const int RowBytes = 400;
    private const int CellBytes = 80;

    private const string Example = "It needs the headings 'file' and 'label', or 'file', 'valence' and 'arousal'.";

    /// <summary>At least one row. Every refusal names its row, which is counted as a spreadsheet counts it.</summary>
    /// <param name="warn">Told of what is allowed but probably a mistake.</param>
    public static IReadOnlyList<TrialRow> Read(string path, Action<string>? warn = null)
    {
        using var table = DelimitedReader.OpenAtHeader(path, IsHeader) ?? throw NoHeader(path);
        var header = new TrialHeader(table.Cells());
        var headerLine = table.Line;
        var rows = ReadRows(path, table, header);
        if (rows.Count == 0)
        {
            throw TrialRow.Fault(path, headerLine, "there are no trials below the headings. Add a row for each trial.");
        }

        CheckLabelCount(rows);
        var overlap = FirstOverlap(rows);
        if (header.StrayTimeHeading is { } stray)
        {
            var fault = TrialRow.Fault(
                path,
                headerLine,
                $"the column {Names.Quote(stray)} is not read as a time. "
                    + "A trial's bounds are 'start_s' and 'end_s', in seconds."
            );
            if (overlap is not null)
            {
                throw fault;
            }

            warn?.Invoke(fault.Message);
        }

        foreach (var warning in new[] { table.EncodingWarning, overlap }.OfType<string>())
        {
            warn?.Invoke(warning);
        }

        return rows;
    }

    private static bool IsHeader(string[] cells) => cells.Length <= MaxColumns && new TrialHeader(cells).Fault is null;

    private static List<TrialRow> ReadRows(string path, DelimitedReader table, TrialHeader header)
    {
        var reader = new TrialRowReader(path, table, header);
        var rows = new List<TrialRow>();
        var bytesLeft = TrainingMemory.OfThisProcess.RoomBytes / 2;
        while (table.Read())
        {
            // Tables that were joined repeat their headings.
            if (IsComment(table) || new TrialHeader(table.Cells()).Headings.SequenceEqual(header.Headings))
            {
                continue;
            }

            if (rows.Count == MaxRows)
            {
                throw TrialRow.Fault(path, table.Line, $"a table holds at most {MaxRows} trials. Split it.");
            }

            bytesLeft -= RowBytes + (header.Headings.Count * CellBytes) + (2L * table.Cells().Sum(cell => cell.Length));
            if (bytesLeft < 0)
            {
                const string Cause =
                    "the table is too large for this machine's memory. Split it, or leave out columns.";
                throw TrialRow.Fault(path, table.Line, Cause);
            }

            rows.Add(reader.Read());
        }

        return rows;
    }

    private static bool IsComment(DelimitedReader table) =>
        table[0] is ['#'] or ['#', ' ', ..] || (table.Count == 1 && table[0] is ['#', ..]);

    private static void CheckLabelCount(List<TrialRow> rows)
    {
        var firstOfEachLabel = rows.Where(row => row.Label is not null).DistinctBy(row => row.Label);
        if (firstOfEachLabel.ElementAtOrDefault(Limits.Labels) is { } extra)
        {
            throw extra.Fault(
                $"the label '{extra.Label}' is one more than the limit of {Limits.Labels} labels. "
                    + "Merge or leave out some."
            );
        }
    }

    private static string? FirstOverlap(List<TrialRow> rows)
    {
        var ordered = rows.OrderBy(row => row.File, StringComparer.Ordinal).ThenBy(row => row.StartSeconds).ToList();
        foreach (var (earlier, later) in ordered.Zip(ordered.Skip(1)))
        {
            var endsInTime = earlier.EndSeconds <= later.StartSeconds + TrialLoader.SlackSeconds;
            if (earlier.File == later.File && !endsInTime)
            {
                var cause = $"the trial shares EEG with row {earlier.Line}, which can make held-out accuracy too high.";
                return later.Fault(cause).Message;
            }
        }

        return null;
    }

    private static InputException NoHeader(string path)
    {
        static bool IsClose(string[] cells)
        {
            var found = new TrialHeader(cells);
            return found.Has(TrialHeader.File) || found.Has(TrialHeader.Label);
        }

        using var nearest = DelimitedReader.OpenAtHeader(path, IsClose) ?? DelimitedReader.Open(path);
        if (nearest.Line == 0 && !nearest.Read())
        {
            return new InputException($"The trial table {path} is empty. {Example}");
        }

        var header = new TrialHeader(nearest.Cells());
        var cause = header.Fault ?? $"there are more than {MaxColumns} columns";
        return TrialRow.Fault(path, nearest.Line, $"{cause}; found {header}. {Example}");
    }
}
