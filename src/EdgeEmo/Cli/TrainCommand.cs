using System.CommandLine;
using System.Text;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Cli;

internal static class TrainCommand
{
    public static Command Create()
    {
        var table = StudyFlags.TableArgument();
        var output = new Option<string>("--out")
        {
            Description = "The profile to write",
            HelpName = "FILE",
            Required = true,
        };
        var json = new Option<bool>("--json") { Description = "Print the report as JSON" };
        var command = new Command("train", "Train a profile from recorded trials and print the verdict on it")
        {
            table,
            output,
            json,
        };
        var flags = new ConfigFlags(command).WithMethod().WithMethodOptions().WithRecording();
        command.SetAction(parsed =>
            Run(
                parsed.GetRequiredValue(table),
                parsed.GetRequiredValue(output),
                parsed.GetValue(json),
                flags.Load(parsed)
            )
        );
        return command;
    }

    private static void Run(string tablePath, string outputPath, bool printsJson, ConfigTable config)
    {
        var options = MethodSettings.Read(config).Options;
        var rows = TrialTable.Read(tablePath, CommandRunner.Warn);
        OutputPath.Check(outputPath, rows.Select(row => row.File).Append(tablePath));
        var trials = TrialLoader.Load(rows, SourceSettings.Read(config).Open, CommandRunner.Warn);
        Profile.CheckLimits(trials);
        var (model, report) = Trainer.Train(trials, options);
        ProfileFile.Write(outputPath, new Profile(trials, options, model, report));

        var message = ReportMessage.Of(report);
        Console.WriteLine(printsJson ? Encoding.UTF8.GetString(Wire.Bytes(message)) : ReportText.Format(message));
        Console.Error.WriteLine($"Wrote {outputPath}.");
    }
}
