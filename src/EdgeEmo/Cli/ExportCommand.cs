using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Storage.Recordings.Bids;

namespace EdgeEmo.Cli;

internal static class ExportCommand
{
    public static Command Create()
    {
        var study = new Argument<string>("STUDY")
        {
            Description = "A folder of recordings, as the daemon writes it, or a trial table",
        };
        var output = new Argument<string>("OUT") { Description = "A new or empty folder" };
        var task = new Option<string>("--task")
        {
            Description = "The task's name in letters and digits. The default is emotion",
            HelpName = "NAME",
        };
        var mains = new Option<string>("--mains")
        {
            Description = "The mains frequency where the study was recorded",
            HelpName = "50|60",
        };
        var command = new Command("export", "Write a study as a BIDS-EEG folder") { study, output, task, mains };
        var flags = new ConfigFlags(command).WithRecording();
        command.SetAction(parsed =>
        {
            var options = new BidsOptions(parsed.GetValue(task) ?? "emotion", ParseMainsHz(parsed.GetValue(mains)));
            var source = SourceSettings.Read(flags.Load(parsed));
            var (recordings, subjects) = BidsExport.Write(
                parsed.GetRequiredValue(study),
                parsed.GetRequiredValue(output),
                options,
                source.Open,
                CommandRunner.Warn
            );
            Console.WriteLine($"Wrote {parsed.GetValue(output)} (subjects: {subjects}, recordings: {recordings})");
            Console.Error.WriteLine(
                "Before you share it, add the authors and a licence to its dataset_description.json, "
                    + "and describe the study in its README."
            );
        });
        return command;
    }

    private static int? ParseMainsHz(string? text) =>
        text switch
        {
            null => null,
            "50" => 50,
            "60" => 60,
            _ => throw new InputException($"--mains is {Names.Quote(text)}: give 50 or 60."),
        };
}
