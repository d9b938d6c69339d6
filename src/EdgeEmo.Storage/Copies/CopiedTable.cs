using EdgeEmo.Core;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Copies;

/// <summary>
/// A table that all recordings share. Its copy takes the study's rows of each recording or person, and keeps the rows
/// of those that the study has none of any more.
/// </summary>
internal sealed class CopiedTable
{
    private readonly string _name;
    private readonly string _keyHeading;
    private readonly CheckedFiles _files;
    private readonly Rows? _original;
    private Rows? _copy;

    /// <summary>Reads the original now, so that no later deletion takes rows from a recording in transit.</summary>
    public CopiedTable(StudyFolder study, string name, string keyHeading, CheckedFiles files)
    {
        _name = name;
        _keyHeading = keyHeading;
        _files = files;
        var original = new FileInfo(study.PathOf(name));
        if (original is not { Exists: true, Length: > 0, LinkTarget: null })
        {
            return;
        }

        _original = Read(original.FullName);
        _copy = files.Has(name) && !files.Has(name, bytes: 0) ? files.Fetch(name, Read) : new Rows([], []);
        if (_original is null || _copy is null)
        {
            var broken = _original is null ? original.FullName : $"The copy's {name}";
            Problem = $"{broken} is not a table with a '{keyHeading}' column, so no row was copied. Mend or move it.";
        }
    }

    /// <summary>Why the table is left as it is, or null.</summary>
    public string? Problem { get; }

    /// <param name="isWithheld">Given a key: a recording's name, or a subject.</param>
    public void Update(Func<string, bool> isWithheld)
    {
        if (_original is null || _copy is null)
        {
            return;
        }

        var fresh = _original.All.Where(row => !isWithheld(KeyOf(row))).ToList();
        var keys = fresh.Select(KeyOf).ToHashSet();
        var merged = new Rows(
            [.. _original.Headings.Union(_copy.Headings)],
            [.. _copy.All.Where(row => !keys.Contains(KeyOf(row))), .. fresh]
        );
        if (fresh.Count > 0 && merged.ToCsv() != _copy.ToCsv())
        {
            _files.PutText(_name, merged.ToCsv());
            _copy = merged;
        }
    }

    private string KeyOf(Dictionary<(string, int), string> row)
    {
        var key = row.GetValueOrDefault((_keyHeading, 0), "");
        return _keyHeading == TrialHeader.File ? Path.GetFileNameWithoutExtension(key.Replace('\\', '/')) : key;
    }

    private Rows? Read(string path)
    {
        try
        {
            using var table = DelimitedReader.OpenAtHeader(path, cells => new TrialHeader(cells).Has(_keyHeading));
            return table is null ? null : Rows.Of(table);
        }
        catch (Exception failure) when (failure is InputException || Disk.IsFailure(failure))
        {
            return null;
        }
    }

    /// <summary>A column is known by its heading, and by how many before it have the same.</summary>
    private sealed record Rows(List<(string Text, int Repeat)> Headings, List<Dictionary<(string, int), string>> All)
    {
        public static Rows Of(DelimitedReader table)
        {
            var rows = new Rows([], []);
            new TrialHeader(table.Cells()).Headings.ToList().ForEach(rows.AddColumn);
            while (table.Read())
            {
                while (rows.Headings.Count < table.Count)
                {
                    rows.AddColumn("");
                }

                rows.All.Add(rows.Headings.Zip(table.Cells()).ToDictionary(cell => cell.First, cell => cell.Second));
            }

            return rows;
        }

        public string ToCsv() =>
            TableText.Of(
                Headings.ConvertAll(heading => heading.Text),
                All.ConvertAll(row => Headings.Select(heading => row.GetValueOrDefault(heading, "")).ToArray())
            );

        private void AddColumn(string text) => Headings.Add((text, Headings.Count(other => other.Text == text)));
    }
}
