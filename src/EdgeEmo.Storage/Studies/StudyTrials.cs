using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Studies;

/// <param name="Origin">How it came about: <c>calibration</c>, <c>label</c> or <c>question</c>.</param>
public sealed record StudyTrial(
    string File,
    string? Subject,
    int? Round,
    long StartSeconds,
    long EndSeconds,
    string? Label,
    Rating? Rating,
    string Origin,
    DateTimeOffset Time
)
{
    /// <summary>The same for all trials of one sitting.</summary>
    public string? Session { get; init; }
}

/// <summary>Whose a row of the trial table is.</summary>
internal sealed record TrialOfSubject(string Subject, string Recording, string Origin);

/// <summary>
/// A study's trial table. It is replaced whole at each change,
/// and keeps any rows and columns that the researcher added.
/// </summary>
public sealed partial class StudyTrials(string path, IFileSystem files)
{
    public const string FileName = "trials.csv";

    private const string Origin = "origin";

    private static readonly string[] Headings =
    [
        TrialHeader.File,
        TrialHeader.Subject,
        TrialHeader.Round,
        TrialHeader.Start,
        TrialHeader.End,
        TrialHeader.Label,
        TrialHeader.Valence,
        TrialHeader.Arousal,
        Origin,
        "time",
        TrialHeader.Session,
    ];

    public bool Exists => files.SizeOf(path) > 0;

    /// <summary>Adds the trial, in place of any with the same file and bounds.</summary>
    public void Put(StudyTrial trial)
    {
        var (headings, rows) = Read();
        var row = new string[headings.Count];
        Array.Fill(row, "");
        foreach (var (heading, value) in Headings.Zip(ValuesOf(trial)))
        {
            row[headings.IndexOf(heading)] = Convert.ToString(value, CultureInfo.InvariantCulture)!;
        }

        string[] keyHeadings = [TrialHeader.File, TrialHeader.Start, TrialHeader.End];
        var keyColumns = Array.ConvertAll(keyHeadings, headings.IndexOf);
        rows.RemoveAll(other => keyColumns.All(column => other.ElementAtOrDefault(column) == row[column]));
        rows.Add(row);
        Write(headings, rows);
    }

    /// <summary>Takes out rows that <see cref="Put"/> added, unless another label has taken their place.</summary>
    public void Remove(IReadOnlyCollection<StudyTrial> trials)
    {
        var keys = trials
            .Select(trial => (trial.File, $"{trial.StartSeconds}", $"{trial.EndSeconds}", trial.Label ?? ""))
            .ToHashSet();
        RemoveRows(cell =>
            keys.Contains(
                (cell(TrialHeader.File), cell(TrialHeader.Start), cell(TrialHeader.End), cell(TrialHeader.Label))
            )
        );
    }

    /// <summary>The recording that a cell of the column <c>file</c> names. Its folder makes no difference.</summary>
    internal static string RecordingOf(string cell) => Path.GetFileNameWithoutExtension(cell.Trim().Replace('\\', '/'));

    /// <summary>Gives the cause where rows of those recordings are left.</summary>
    /// <param name="isChosen">Given a recording's name. The folder in a row makes no difference.</param>
    internal string? TryRemoveRecordings(Func<string, bool> isChosen)
    {
        try
        {
            RemoveRows(cell => isChosen(RecordingOf(cell)));
            return null;
        }
        catch (Exception failure) when (Disk.IsFailure(failure) || failure is InputException)
        {
            var areRowsLeft = RecordingsMentioned()?.Any(isChosen) ?? true;
            return areRowsLeft ? failure.Message : null;
        }
    }

    /// <summary>The rows that have a subject.</summary>
    internal IReadOnlyList<TrialOfSubject> ListSubjects()
    {
        var (headings, rows) = Read();
        var trials = rows.Select(row => CellsOf(row, headings))
            .Select(cell => new TrialOfSubject(SubjectOf(cell), RecordingOf(cell), cell(Origin)));
        return [.. trials.Where(trial => trial.Subject != "")];
    }

    /// <summary>Takes out the subject's rows, and any other row of their recordings.</summary>
    internal void RemoveSubject(string subject, Func<string, bool> isTheirRecording)
    {
        files.Delete(path + AtomicFile.UnfinishedSuffix);
        RemoveRows(cell => SubjectOf(cell) == subject || isTheirRecording(RecordingOf(cell)));
    }

    internal bool MayMention(string recording) => RecordingsMentioned()?.Contains(recording) ?? true;

    [GeneratedRegex("[0-9]{6,9}_[0-9]{8}T[0-9]{6}Z")]
    private static partial Regex RecordingName();

    private static Func<string, string> CellsOf(string[] row, List<string> headings) =>
        heading => row.ElementAtOrDefault(headings.IndexOf(heading)) ?? "";

    private static string RecordingOf(Func<string, string> cell) => RecordingOf(cell(TrialHeader.File));

    private static string SubjectOf(Func<string, string> cell) => Names.Normalize(cell(TrialHeader.Subject)).Trim();

    /// <summary>In the order of <see cref="Headings"/>.</summary>
    private static object?[] ValuesOf(StudyTrial trial) =>
        [
            trial.File,
            trial.Subject,
            trial.Round,
            trial.StartSeconds,
            trial.EndSeconds,
            trial.Label,
            trial.Rating?.Valence,
            trial.Rating?.Arousal,
            trial.Origin,
            TableText.Time(trial.Time),
            trial.Session,
        ];

    /// <summary>Found even in a file that is no longer a table, in any encoding. Null if it cannot be read.</summary>
    private List<string>? RecordingsMentioned()
    {
        if (!Exists)
        {
            return [];
        }

        try
        {
            using var reader = new StreamReader(files.OpenRead(path), Encoding.Latin1);
            return [.. RecordingName().Matches(reader.ReadToEnd().Replace("\0", "")).Select(match => match.Value)];
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            return null;
        }
    }

    /// <param name="isChosen">Given a way to get a row's cell by its heading.</param>
    private void RemoveRows(Func<Func<string, string>, bool> isChosen)
    {
        var (headings, rows) = Read();
        var removed = rows.RemoveAll(row => isChosen(CellsOf(row, headings)));
        if (removed > 0)
        {
            Write(headings, rows);
        }
    }

    /// <summary>The table as it stands, with any of our own headings that it lacks added at the right.</summary>
    private (List<string> Headings, List<string[]> Rows) Read()
    {
        if (!Exists)
        {
            return ([.. Headings], []);
        }

        using var table = DelimitedReader.OpenAtHeader(path, cells => new TrialHeader(cells).Fault is null)
            ?? throw new InputException(
                $"{path} is not a trial table, so it was not changed. Move it away, and a new one is started."
            );
        var found = new TrialHeader(table.Cells()).Headings;
        var rows = new List<string[]>();
        while (table.Read())
        {
            rows.Add(table.Cells());
        }

        return ([.. found, .. Headings.Except(found)], rows);
    }

    private void Write(List<string> headings, List<string[]> rows) =>
        files.ReplaceText(path, TableText.Of(headings, rows));
}
