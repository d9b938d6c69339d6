using EdgeEmo.Core;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Storage.Studies;

/// <summary>A row of the table of participants.</summary>
/// <param name="ConsentTime">As the table has it, which a researcher may have typed. Null where it is empty.</param>
/// <param name="TimeSource">Where that time came from.</param>
public sealed record StudyParticipant(string Subject, string? ConsentTime, TimeSource TimeSource);

/// <summary>
/// A study's table of participants. It is replaced whole at each change, and keeps any rows and columns that the
/// researcher added.
/// </summary>
public sealed class StudyParticipants(StudyFolder study)
{
    public const string FileName = "participants.csv";

    private const string Subject = "subject";
    private const string ConsentTime = "consent_time";
    private const string Source = "time_source";

    private static readonly string[] Headings = [Subject, ConsentTime, Source];

    private string Path => study.PathOf(FileName);

    /// <summary>In the table's order. Of two rows with one subject, the first counts.</summary>
    public IReadOnlyList<StudyParticipant> List()
    {
        var table = Read();
        return
        [
            .. table
                .Rows.Where(row => table.SubjectOf(row) != "")
                .DistinctBy(table.SubjectOf)
                .Select(row => new StudyParticipant(
                    table.SubjectOf(row),
                    table.Cell(row, ConsentTime),
                    SourceOf(table.Cell(row, Source))
                )),
        ];
    }

    /// <summary>Fills in the subject's row, or adds one.</summary>
    public void NoteConsent(string subject, DateTimeOffset time, TimeSource source)
    {
        var table = Read();
        var row = table.Rows.Find(row => table.SubjectOf(row) == subject);
        if (row is null)
        {
            row = table.Add([]);
            row[table.Headings.IndexOf(Subject)] = subject;
        }

        row[table.Headings.IndexOf(ConsentTime)] = TableText.Time(time);
        row[table.Headings.IndexOf(Source)] = WordOf(source);
        Write(table);
    }

    public void Remove(string subject)
    {
        study.Files.Delete(Path + AtomicFile.UnfinishedSuffix);
        var table = Read();
        if (table.Rows.RemoveAll(row => table.SubjectOf(row) == subject) > 0)
        {
            Write(table);
        }
    }

    private static string WordOf(TimeSource source) => source.ToString().ToLowerInvariant();

    // Any other word was typed, and means that the source is unknown.
    private static TimeSource SourceOf(string? word) =>
        Array.Find(Enum.GetValues<TimeSource>(), source => WordOf(source) == word?.ToLowerInvariant());

    // "Consent time" and "consent_time" are one heading.
    private static string Recognise(string cell) =>
        Array.Find(Headings, known => known == Names.Normalize(cell).ToLowerInvariant().Replace(' ', '_')) ?? cell;

    private Table Read()
    {
        if (study.Files.SizeOf(Path) is null or 0)
        {
            return new Table([.. Headings]);
        }

        using var reader = DelimitedReader.OpenAtHeader(Path, cells => cells.Select(Recognise).Contains(Subject))
            ?? throw new InputException(
                $"{Path} has no column '{Subject}', so it was not used. Mend it, or move it away to start a new one."
            );
        var found = reader.Cells().Select(Recognise).ToList();
        var table = new Table([.. found, .. Headings.Except(found)]);
        while (reader.Read())
        {
            table.Add(reader.Cells());
        }

        return table;
    }

    private void Write(Table table)
    {
        study.Files.CreateFolder(study.Folder);
        study.Files.ReplaceText(Path, TableText.Of(table.Headings, table.Rows));
    }

    private sealed record Table(List<string> Headings)
    {
        /// <summary>Each has a cell for every heading.</summary>
        public List<string[]> Rows { get; } = [];

        public string[] Add(string[] cells)
        {
            Rows.Add([.. cells, .. Enumerable.Repeat("", Math.Max(0, Headings.Count - cells.Length))]);
            return Rows[^1];
        }

        public string? Cell(string[] row, string heading) =>
            row[Headings.IndexOf(heading)] is { Length: > 0 } cell ? cell : null;

        public string SubjectOf(string[] row) => Names.Normalize(Cell(row, Subject) ?? "").Trim();
    }
}
