using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Archives;

/// <summary>Copies a study's table row by row, however a spreadsheet has saved it, as CSV in UTF-8.</summary>
internal static class TableCopy
{
    /// <summary>Stands on the headings.</summary>
    public static DelimitedReader OpenTrials(string path) =>
        DelimitedReader.OpenAtHeader(path, cells => new TrialHeader(cells).Fault is null)
        ?? throw new InputException($"{path} is not a trial table. Mend it or move it away.");

    /// <summary>Stands on the headings. Null if it has no column of subjects, or cannot be read.</summary>
    public static DelimitedReader? OpenBySubject(string path)
    {
        try
        {
            return DelimitedReader.OpenAtHeader(path, cells => new TrialHeader(cells).Has(TrialHeader.Subject));
        }
        catch (Exception failure) when (failure is InputException || Disk.IsFailure(failure))
        {
            return null;
        }
    }

    public static List<string> SubjectsIn(string path)
    {
        var subjects = new List<string>();
        using var table = OpenBySubject(path);
        var column = table is null ? -1 : new TrialHeader(table.Cells()).IndexOf(TrialHeader.Subject);
        while (table is not null && table.Read())
        {
            subjects.Add(Names.Normalize(table.Text(column)).Trim());
        }

        return subjects;
    }

    /// <param name="table">It stands on its headings.</param>
    /// <param name="keep">Says whether a row is wanted, and may change its cells.</param>
    public static void Write(DelimitedReader table, Stream target, Func<Row, bool> keep)
    {
        var headings = table.Cells();
        var header = new TrialHeader(headings);
        WriteLine(target, headings, headings.Length);
        while (table.Read())
        {
            var row = new Row(header, table.Cells());
            if (keep(row))
            {
                WriteLine(target, row.Cells, headings.Length);
            }
        }
    }

    public static void WriteLine(Stream target, string[] cells, int columns) =>
        target.Write(Encoding.UTF8.GetBytes(TableText.Line(cells, columns)));

    internal sealed record Row(TrialHeader Header, string[] Cells)
    {
        public string Subject => Names.Normalize(this[TrialHeader.Subject]).Trim();

        /// <summary>A cell that the row lacks is empty, and stays so.</summary>
        public string this[string heading]
        {
            get => Cells.ElementAtOrDefault(Header.IndexOf(heading)) ?? "";
            set
            {
                if (this[heading].Length > 0)
                {
                    Cells[Header.IndexOf(heading)] = value;
                }
            }
        }
    }
}
