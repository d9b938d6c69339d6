using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Doctor;
using EdgeEmo.Reports;

namespace EdgeEmo.Cli;

internal static class DoctorCommand
{
    public static Command Create()
    {
        var json = new Option<bool>("--json") { Description = "Print the findings as JSON" };
        var capture = new Option<string>("--capture")
        {
            Description = "Also save 10 s of the dongle's reports in this new file",
            HelpName = "FILE.hex",
        };
        var command = new Command(
            "doctor",
            "Check the set-up and give the remedy for each fault. With sudo, check the installed service"
        )
        {
            json,
            capture,
        };
        var flags = new ConfigFlags(command).WithDaemon();
        command.SetAction((parsed, _) => RunAsync(flags, parsed, parsed.GetValue(capture), parsed.GetValue(json)));
        return command;
    }

    private static async Task<int> RunAsync(ConfigFlags flags, ParseResult parsed, string? capturePath, bool printsJson)
    {
        // Before root is given up, so that the capture can go wherever the caller may write.
        using var capture = capturePath is null ? null : CreateCapture(capturePath);
        var configPath = flags.PathOf(parsed, ConfigFlags.InstalledConfig);
        var hint = "";
        if (configPath == ConfigFlags.InstalledConfig)
        {
            var isService = ServiceUser.TryBecome(new Machine());
            hint = isService ? "" : " To check the service's own rights and settings, use sudo.";
        }

        var machine = new Machine();
        var settings = configPath ?? "the default settings";
        Console.Error.WriteLine($"EdgeEmo {Product.Version}: checking {settings} as the user {machine.User}.{hint}");

        var results = new List<CheckResult>();
        var examination = new Examination(machine, TimeProvider.System, capture);
        await foreach (var result in examination.RunAsync(() => flags.Load(parsed, configPath)))
        {
            results.Add(result);
            if (!printsJson)
            {
                Print(result);
            }
        }

        var isWell = results.TrueForAll(result => result.Outcome != Outcome.Fault);
        if (printsJson)
        {
            Console.WriteLine(PrintedJson.Of(new DoctorOutput(isWell, results)));
        }

        return isWell ? 0 : CommandRunner.Failure;
    }

    private static void Print(CheckResult result)
    {
        Console.WriteLine($"{Wire.NameOf(result.Outcome), -8} {result.Check, -11} {result.Detail}");
        if (result.Remedy is not null)
        {
            Console.WriteLine($"{"->", 20} {result.Remedy}");
        }
    }

    private static StreamWriter CreateCapture(string path)
    {
        try
        {
            return new StreamWriter(new FileStream(path, FileMode.CreateNew, FileAccess.Write));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot create the capture: {failure.Message} Give the name of a new file.",
                failure
            );
        }
    }
}
