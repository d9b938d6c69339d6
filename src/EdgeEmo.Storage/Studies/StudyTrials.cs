using System.Globalization;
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
);

/// <summary>
/// A study's trial table. It is replaced whole at each change,
/// and keeps any rows and columns that the researcher added.
/// </summary>
public sealed class StudyTrials(string path, IFileSystem files)
{
    public const string FileName = "trials.csv";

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
        "origin",
        "time",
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

    /// <summary>A table that cannot be changed must not keep recordings from being deleted.</summary>
    internal bool TryRemoveFiles(HashSet<string> fileNames)
    {
        try
        {
            if (Exists)
            {
                var (headings, rows) = Read();
                var fileColumn = headings.IndexOf(TrialHeader.File);
                rows.RemoveAll(row => fileNames.Contains(row.ElementAtOrDefault(fileColumn) ?? ""));
                Write(headings, rows);
            }

            return true;
        }
        catch (Exception failure) when (Disk.IsFailure(failure) || failure is InputException)
        {
            return false;
        }
    }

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
            trial.Time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture),
        ];

    // A researcher's own column may hold negative numbers, which are no formulas.
    private static string Cell(string text)
    {
        const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return decimal.TryParse(text, PlainNumber, CultureInfo.InvariantCulture, out _) ? text : CsvCell.Escape(text);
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

    private void Write(List<string> headings, List<string[]> rows)
    {
        string Line(string[] cells)
        {
            var padding = Enumerable.Repeat("", Math.Max(0, headings.Count - cells.Length));
            return $"{string.Join(',', cells.Concat(padding).Select(Cell))}\n";
        }

        files.ReplaceText(path, string.Concat(rows.Prepend([.. headings]).Select(Line)));
    }
}
