using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Cli;

/// <summary>What <see cref="StudyFlags"/> asked for, checked and with the trials loaded.</summary>
internal sealed record StudyInput(
    string Table,
    IReadOnlyList<TrialRow> Rows,
    IReadOnlyList<Trial> Trials,
    MethodOptions Method,
    EvaluationOptions Options,
    bool PrintsJson,
    string? HtmlPath
)
{
    /// <summary>With its folder, as most tables are called trials.csv.</summary>
    public string TableName
    {
        get
        {
            var folder = Path.GetDirectoryName(Path.GetFullPath(Table));
            return Path.Join(Path.GetFileName(folder), Path.GetFileName(Table));
        }
    }

    /// <summary>A fault of the table as a whole, such as one class or one round.</summary>
    public InputException Fault(InputException cause)
    {
        var rows = Rows.Count == 1 ? $"row {Rows[0].Line}" : $"rows {Rows[0].Line} to {Rows[^1].Line}";
        return new InputException($"{Table}, {rows}: {cause.Message}", cause);
    }

    public void WriteHtml(Func<string> page)
    {
        if (HtmlPath is not null)
        {
            AtomicFile.Replace(HtmlPath, file => file.Write(Encoding.UTF8.GetBytes(page())));
            Console.Error.WriteLine($"Wrote {HtmlPath}.");
        }
    }
}
