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

/// <summary>A study's trial table. It is replaced whole at each change, and keeps any rows and columns that the researcher added.</summary>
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
    public void Put(StudyTrial trial) =>
        Change(
            (headings, rows) =>
            {
                object?[] values =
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
                var cells = Headings
                    .Zip(values)
                    .ToDictionary(
                        cell => headings.IndexOf(cell.First),
                        cell => Convert.ToString(cell.Second, CultureInfo.InvariantCulture)!
                    );
                var keys = new[] { TrialHeader.File, TrialHeader.Start, TrialHeader.End }
                    .Select(heading => headings.IndexOf(heading))
                    .ToList();
                rows.RemoveAll(row => keys.All(column => row.ElementAtOrDefault(column) == cells[column]));
                rows.Add([
                    .. Enumerable.Range(0, headings.Count).Select(column => cells.GetValueOrDefault(column, "")),
                ]);
            }
        );

    /// <summary>A table that cannot be changed must not keep recordings from being deleted.</summary>
    internal bool TryRemoveFiles(HashSet<string> fileNames)
    {
        try
        {
            if (Exists)
            {
                Change(
                    (headings, rows) =>
                        rows.RemoveAll(row =>
                            fileNames.Contains(row.ElementAtOrDefault(headings.IndexOf(TrialHeader.File)) ?? "")
                        )
                );
            }

            return true;
        }
        catch (Exception failure) when (Disk.IsFailure(failure) || failure is InputException)
        {
            return false;
        }
    }

    private void Change(Action<List<string>, List<string[]>> change)
    {
        var (headings, rows) = Exists ? Read() : ([], []);
        headings.AddRange([.. Headings.Except(headings)]);
        change(headings, rows);
        var lines = rows.Prepend([.. headings])
            .Select(row => row.Concat(Enumerable.Repeat("", Math.Max(0, headings.Count - row.Length))));
        files.ReplaceText(path, string.Concat(lines.Select(cells => $"{string.Join(',', cells.Select(Cell))}\n")));
    }

    // A researcher's own column may hold negative numbers, which are no formulas.
    private static string Cell(string text) =>
        decimal.TryParse(
            text,
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out _
        )
            ? text
            : CsvCell.Escape(text);

    private (List<string> Headings, List<string[]> Rows) Read()
    {
        using var table = DelimitedReader.OpenAtHeader(path, cells => new TrialHeader(cells).Fault is null)
            ?? throw new InputException(
                $"{path} is not a trial table, so it was not changed. Move it away, and a new one is started."
            );
        var (headings, rows) = (new TrialHeader(table.Cells()).Headings.ToList(), new List<string[]>());
        while (table.Read())
        {
            rows.Add(table.Cells());
        }

        return (headings, rows);
    }
}
