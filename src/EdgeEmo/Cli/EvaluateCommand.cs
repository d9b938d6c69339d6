using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Reports;

namespace EdgeEmo.Cli;

internal static class EvaluateCommand
{
    private const string All = "all";

    public static Command Create()
    {
        var method = new Option<string>("--method")
        {
            Description = $"{string.Join(", ", MethodCatalog.Names)}, or {All}",
            HelpName = "M|all",
        };
        var command = new Command("evaluate", "Measure a method's accuracy on recorded trials that it has not seen")
        {
            method,
        };
        var flags = new StudyFlags(command);
        command.SetAction(parsed =>
        {
            var name = parsed.GetValue(method)?.Trim().ToLowerInvariant();
            var chosen = name is null or All ? name : MethodCatalog.Find(name).Name;
            Run(flags.Load(parsed), chosen);
        });
        return command;
    }

    private static void Run(StudyInput input, string? method)
    {
        var results = Evaluate(input, method == All ? MethodCatalog.Names : [method ?? input.Method.Method]);
        if (input.PrintsJson)
        {
            var outputs = results.Select(EvaluationOutput.Of).ToArray();
            Console.WriteLine(method == All ? PrintedJson.Of(outputs) : PrintedJson.Of(outputs[0]));
        }
        else
        {
            PrintTables(input, results);
        }

        input.WriteHtml(() => HtmlReport.Of(input.TableName, results, BandCorrelations.Of(input.Trials, input.Method)));
    }

    private static void PrintTables(StudyInput input, IReadOnlyList<EvaluationResult> results)
    {
        Console.WriteLine($"{ResultTables.Describe(input.Options.Split)}\n");
        foreach (var result in results)
        {
            Console.WriteLine(ResultTables.Confusion(result));
        }

        Console.WriteLine(ResultTables.Summary(results));
        var findings = results.Select(result => Finding.Of(result).Text);
        foreach (var note in findings.Concat(ResultTables.Notes(results)))
        {
            Console.WriteLine(Table.Printable(note));
        }
    }

    /// <summary>A method that refuses this montage or these options does not stop the others.</summary>
    private static List<EvaluationResult> Evaluate(StudyInput input, IReadOnlyList<string> methods)
    {
        var results = new List<EvaluationResult>();
        var refusals = new List<(string Method, InputException Error)>();
        foreach (var method in methods)
        {
            try
            {
                results.Add(EvaluateOne(input, method));
            }
            catch (InputException refusal)
            {
                refusals.Add((method, refusal));
            }
        }

        if (results.Count == 0)
        {
            throw refusals[0].Error;
        }

        foreach (var (method, error) in refusals)
        {
            CommandRunner.Warn($"{method} is left out. {error.Message}");
        }

        return results;
    }

    private static EvaluationResult EvaluateOne(StudyInput input, string method)
    {
        var options = input.Method with { Method = method };
        Trainer.CheckOptions(input.Trials[0].Eeg.Montage, options);
        try
        {
            using var progress = new ProgressLine($"Evaluating {method}");
            return Evaluator.Run(input.Trials, options, input.Options, progress.Report);
        }
        catch (InputException refusal)
        {
            // The options have passed, so the fault is the table's.
            throw input.Fault(refusal);
        }
    }
}
