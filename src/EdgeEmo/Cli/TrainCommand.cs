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
        var subject = new Option<string>("--subject")
        {
            Description = "Use only this person's rows of the table",
            HelpName = "NAME",
        };
        var json = new Option<bool>("--json") { Description = "Print the report as JSON" };
        var command = new Command("train", "Train a profile from recorded trials and print the verdict on it")
        {
            table,
            output,
            subject,
            json,
        };
        var flags = new ConfigFlags(command).WithMethod().WithMethodOptions().WithRecording();
        command.SetAction(parsed =>
            Run(
                parsed.GetRequiredValue(table),
                parsed.GetRequiredValue(output),
                parsed.GetValue(subject),
                parsed.GetValue(json),
                flags.Load(parsed)
            )
        );
        return command;
    }

    private static void Run(string tablePath, string outputPath, string? subject, bool printsJson, ConfigTable config)
    {
        var options = MethodSettings.Read(config).Options;
        var allRows = TrialTable.Read(tablePath, CommandRunner.Warn);
        OutputPath.Check(outputPath, allRows.Select(row => row.File).Append(tablePath));
        var rows = SubjectChoice.Rows(allRows, subject, CommandRunner.Warn);
        var source = SourceSettings.Read(config);
        var size = TrialSize.OfProfile(rows, source.Open);
        var labelCount = Math.Max(2, rows.DistinctBy(row => row.Label).Count());
        TrainingMemory.OfThisProcess.Check(size.Montage, options, size.Seconds, labelCount);
        var trials = TrialLoader.Load(rows, source.Open, CommandRunner.Warn);
        Profile.CheckLimits(trials);
        var (model, report) = Trainer.Train(trials, options);
        ProfileFile.Write(outputPath, new Profile(trials, options, model, report));

        var message = ReportMessage.Of(report);
        Console.WriteLine(printsJson ? Encoding.UTF8.GetString(Wire.Bytes(message)) : ReportText.Format(message));
        Console.Error.WriteLine($"Wrote {outputPath}.");
    }
}
