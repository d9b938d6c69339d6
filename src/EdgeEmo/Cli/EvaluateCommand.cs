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
            Console.WriteLine(
                method == All
                    ? PrintedJson.Of(results.Select(EvaluationOutput.Of).ToArray())
                    : PrintedJson.Of(EvaluationOutput.Of(results[0]))
            );
        }
        else
        {
            Console.WriteLine($"{ResultTables.Describe(input.Options.Split)}\n");
            Console.Write(
                string.Join('\n', results.Select(ResultTables.Confusion).Append(ResultTables.Summary(results)))
            );
            Console.Write(
                string.Concat(ResultTables.Notes(results).Select(note => $"\n{Table.Printable(note)}").Append("\n"))
            );
        }

        input.WriteHtml(() => HtmlReport.Of(input.TableName, results, BandCorrelations.Of(input.Trials, input.Method)));
    }

    /// <summary>A method that refuses this montage or these options does not stop the others.</summary>
    private static List<EvaluationResult> Evaluate(StudyInput input, IReadOnlyList<string> methods)
    {
        var (results, refusals) = (new List<EvaluationResult>(), new List<(string Method, InputException Error)>());
        foreach (var method in methods)
        {
            var options = input.Method with { Method = method };
            var isTablesFault = false;
            try
            {
                Trainer.CheckOptions(input.Trials[0].Eeg.Montage, options);
                isTablesFault = true;
                using var progress = new ProgressLine($"Evaluating {method}");
                results.Add(Evaluator.Run(input.Trials, options, input.Options, progress.Report));
            }
            catch (InputException refusal)
            {
                refusals.Add((method, isTablesFault ? input.Fault(refusal) : refusal));
            }
        }

        if (results.Count == 0)
        {
            throw refusals[0].Error;
        }

        refusals.ForEach(refusal => CommandRunner.Warn($"{refusal.Method} is left out. {refusal.Error.Message}"));
        return results;
    }
}
