using System.CommandLine;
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
        var subject = new Option<string>("--subject")
        {
            Description = "Export only this person, with nothing of anybody else",
            HelpName = "NAME",
        };
        var command = new Command("export", "Write a study as a BIDS-EEG folder")
        {
            study,
            output,
            subject,
            task,
            mains,
        };
        var flags = new ConfigFlags(command).WithRecording();
        command.SetAction(parsed =>
        {
            var options = BidsOptions.Parse(parsed.GetValue(task), parsed.GetValue(mains), mains.Name);
            var source = SourceSettings.Read(flags.Load(parsed));
            var (recordings, subjects) = BidsExport.Write(
                parsed.GetRequiredValue(study),
                parsed.GetRequiredValue(output),
                options,
                parsed.GetValue(subject),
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
}
