using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Cli;

internal static class ConvertCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("IN") { Description = "An EDF, BDF, XDF, CSV or .hex file" };
        var output = new Argument<string>("OUT")
        {
            Description = "The file to write: a name that ends in .edf or .csv",
        };
        var command = new Command("convert", "Write a recording's electrodes, markers and gaps as EDF+ or CSV")
        {
            input,
            output,
        };
        var flags = new ConfigFlags(command).WithRecording();
        command.SetAction(parsed =>
        {
            var source = SourceSettings.Read(flags.Load(parsed));
            Run(parsed.GetRequiredValue(input), parsed.GetRequiredValue(output), source);
        });
        return command;
    }

    private static void Run(string input, string output, SourceSettings source)
    {
        OutputPath.Check(output, [input]);
        var warnings = Path.GetExtension(output).ToLowerInvariant() switch
        {
            ".edf" => EdfExport.Write(() => source.Open(input), output),
            ".csv" => CsvExport.Write(() => source.Open(input), output),
            _ => throw new InputException(
                $"Cannot tell which format {output} should have: end its name in .edf or .csv."
            ),
        };
        CommandRunner.WarnOfEach(warnings);
        Console.WriteLine($"Wrote {output}");
    }
}
