using EdgeEmo.Core;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Trials;

/// <summary>The table that says which stretch of which recording had which label or rating.</summary>
public static class TrialTable
{
    private const int MaxRows = 100_000;
    private const int MaxColumns = 256;
    private const string Example = "It needs the headings 'file' and 'label', or 'file', 'valence' and 'arousal'.";

    /// <summary>At least one row. Every refusal names its row, which is counted as a spreadsheet counts it.</summary>
    /// <param name="warn">Told of what is allowed but probably a mistake.</param>
    public static IReadOnlyList<TrialRow> Read(string path, Action<string>? warn = null)
    {
        using var table = DelimitedReader.OpenAtHeader(path, cells =>
            cells.Length <= MaxColumns && new TrialHeader(cells).Fault is null
        ) ?? throw NoHeader(path);
        var (header, headerLine) = (new TrialHeader(table.Cells()), table.Line);
        var reader = new TrialRowReader(path, table, header);
        var rows = new List<TrialRow>();
        while (table.Read())
        {
            // Tables that were joined repeat their headings.
            if (!IsComment(table) && !new TrialHeader(table.Cells()).Headings.SequenceEqual(header.Headings))
            {
                rows.Add(
                    rows.Count < MaxRows
                        ? reader.Read()
                        : throw TrialRow.Fault(path, table.Line, $"a table holds at most {MaxRows} trials. Split it.")
                );
            }
        }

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
                $"the column {Names.Quote(stray)} is not read as a time. A trial's bounds are 'start_s' and 'end_s', in seconds."
            );
            var message = overlap is null ? fault.Message : throw fault;
            warn?.Invoke(message);
        }

        foreach (var warning in new[] { table.EncodingWarning, overlap }.OfType<string>())
        {
            warn?.Invoke(warning);
        }

        return rows;
    }

    private static bool IsComment(DelimitedReader table) =>
        table[0] is ['#'] or ['#', ' ', ..] || (table.Count == 1 && table[0] is ['#', ..]);

    private static void CheckLabelCount(List<TrialRow> rows)
    {
        if (
            rows.Where(row => row.Label is not null).DistinctBy(row => row.Label).ElementAtOrDefault(Limits.Labels) is
            { } extra
        )
        {
            throw extra.Fault(
                $"the label '{extra.Label}' is one more than the limit of {Limits.Labels} labels. Merge or leave out some."
            );
        }
    }

    private static string? FirstOverlap(List<TrialRow> rows)
    {
        var ordered = rows.OrderBy(row => row.File, StringComparer.Ordinal).ThenBy(row => row.StartSeconds).ToList();
        return ordered
            .Zip(ordered.Skip(1))
            .Where(pair =>
                pair.First.File == pair.Second.File
                && !(pair.First.EndSeconds <= pair.Second.StartSeconds + TrialLoader.SlackSeconds)
            )
            .Select(pair =>
                pair.Second.Fault(
                    $"the trial shares EEG with row {pair.First.Line}, which can make held-out accuracy too high."
                ).Message
            )
            .FirstOrDefault();
    }

    private static InputException NoHeader(string path)
    {
        static bool IsClose(string[] cells) =>
            new TrialHeader(cells) is var found && (found.Has(TrialHeader.File) || found.Has(TrialHeader.Label));
        using var nearest = DelimitedReader.OpenAtHeader(path, IsClose) ?? DelimitedReader.Open(path);
        if (nearest.Line == 0 && !nearest.Read())
        {
            return new InputException($"The trial table {path} is empty. {Example}");
        }

        var header = new TrialHeader(nearest.Cells());
        return TrialRow.Fault(
            path,
            nearest.Line,
            $"{header.Fault ?? $"there are more than {MaxColumns} columns"}; found {header}. {Example}"
        );
    }
}
