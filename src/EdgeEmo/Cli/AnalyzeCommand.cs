using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Methods;
using EdgeEmo.Reports;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Cli;

internal static class AnalyzeCommand
{
    /// <summary>
    /// A column with more values than this is a note or an identifier, and is grouped by only on request.
    /// </summary>
    private const int MostGroups = 24;

    private static readonly string[] OwnColumns =
    [
        "file",
        "label",
        "valence",
        "arousal",
        "subject",
        "round",
        "start_s",
        "end_s",
    ];

    public static Command Create()
    {
        var method = new Option<string>("--method")
        {
            Description = string.Join(", ", MethodCatalog.Names),
            HelpName = "M",
        };
        var columns = new Option<string[]>("--by")
        {
            Description = "A column to group by; repeat it for more. Without it, every extra column",
            HelpName = "COLUMN",
        };
        var command = new Command(
            "analyze",
            "Show which electrodes, bands and conditions carry the signal in recorded trials"
        )
        {
            method,
            columns,
        };
        var flags = new StudyFlags(command);
        command.SetAction(parsed =>
        {
            var chosen = parsed.GetValue(method) is { } name ? MethodCatalog.Find(name).Name : null;
            var input = flags.Load(parsed);
            if (chosen is not null)
            {
                input = input with { Method = input.Method with { Method = chosen } };
            }

            Run(input, parsed.GetValue(columns) ?? []);
        });
        return command;
    }

    private static void Run(StudyInput input, string[] asked)
    {
        Trainer.CheckOptions(input.Trials[0].Eeg.Montage, input.Method);
        var columns = Headings(input.Rows, asked).Select(heading => (heading, CellsOf(input.Rows, heading))).ToList();
        var study = Analyze(input, columns);
        if (input.PrintsJson)
        {
            Console.WriteLine(PrintedJson.Of(AnalysisOutput.Of(study)));
        }
        else
        {
            PrintTables(input, study);
        }

        input.WriteHtml(() => HtmlReport.Of(input.TableName, study));
    }

    private static void PrintTables(StudyInput input, Study study)
    {
        Table[] tables =
        [
            ResultTables.Summary([study.Overall]),
            ResultTables.Strongest(study.Correlations),
            .. study.Factors.Select(ResultTables.Of),
        ];
        Console.WriteLine($"{ResultTables.Describe(input.Options.Split)}\n");
        Console.WriteLine(string.Join('\n', tables.Where(table => table.Rows.Count > 0)));
        Console.WriteLine(string.Join('\n', ResultTables.Notes(study).Select(Table.Printable)));
    }

    private static Study Analyze(StudyInput input, IReadOnlyList<(string, IReadOnlyList<string>)> columns)
    {
        try
        {
            using var progress = new ProgressLine($"Analysing with {input.Method.Method}");
            return Study.Run(input.Trials, input.Method, input.Options, columns, progress.Report);
        }
        catch (InputException refusal)
        {
            throw input.Fault(refusal);
        }
    }

    private static IReadOnlyList<string> CellsOf(IReadOnlyList<TrialRow> rows, string heading) =>
        [.. rows.Select(row => row.Columns.GetValueOrDefault(heading, ""))];

    private static IEnumerable<string> Headings(IReadOnlyList<TrialRow> rows, string[] asked)
    {
        var headings = rows.SelectMany(row => row.Columns.Keys).Distinct().ToArray();
        string Find(string name) =>
            headings.FirstOrDefault(heading =>
                heading.Equals(Names.Normalize(name).Trim(), StringComparison.OrdinalIgnoreCase)
            )
            ?? throw new InputException(
                $"--by {Names.Quote(name)} is not a column of {rows[0].Table}.{Names.Suggestion(name, headings)} "
                    + $"Its columns are: {string.Join(", ", headings.Select(Names.Quote))}."
            );

        bool FormsGroups(string heading) => CellsOf(rows, heading).Distinct().Count() is > 1 and <= MostGroups;

        return asked.Length > 0 ? asked.Select(Find).Distinct() : headings.Except(OwnColumns).Where(FormsGroups);
    }
}
