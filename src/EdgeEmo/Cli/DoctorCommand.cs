using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Daemon;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Doctor;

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
        command.SetAction(
            async (parsed, _) =>
            {
                using var captureFile = parsed.GetValue(capture) is { } path ? CreateCapture(path) : null;
                var config = parsed.GetValue<string>("--config")
                    ?? (File.Exists(ConfigFlags.InstalledConfig) ? ConfigFlags.InstalledConfig : null);
                var isService = config == ConfigFlags.InstalledConfig && ServiceUser.TryBecome(new Machine());
                var machine = new Machine();
                var hint =
                    config == ConfigFlags.InstalledConfig && !isService
                        ? " To check the service's own rights and settings, use sudo."
                        : "";
                Console.Error.WriteLine(
                    $"EdgeEmo {Product.Version}: checking {config ?? "the default settings"} as the user {machine.User}.{hint}"
                );

                var findings = new List<CheckResult>();
                await foreach (
                    var finding in new Examination(machine, TimeProvider.System, captureFile).RunAsync(() =>
                        flags.Load(parsed, config)
                    )
                )
                {
                    findings.Add(finding);
                    if (!parsed.GetValue(json))
                    {
                        Console.WriteLine($"{Json.NameOf(finding.Outcome), -8} {finding.Check, -11} {finding.Detail}");
                        Console.Write(
                            finding.Remedy is null ? "" : $"{"->", 20} {finding.Remedy}{Environment.NewLine}"
                        );
                    }
                }

                var isWell = findings.TrueForAll(finding => finding.Outcome != Outcome.Fault);
                if (parsed.GetValue(json))
                {
                    Console.WriteLine(
                        Encoding.UTF8.GetString(
                            Json.Bytes(
                                new JsonObject
                                {
                                    ["ok"] = isWell,
                                    ["checks"] = new JsonArray([.. findings.Select(ToJson)]),
                                }
                            )
                        )
                    );
                }

                return isWell ? 0 : CommandRunner.Failure;
            }
        );
        return command;
    }

    private static JsonObject ToJson(CheckResult finding) =>
        new()
        {
            ["check"] = finding.Check,
            ["outcome"] = Json.NameOf(finding.Outcome),
            ["detail"] = finding.Detail,
            ["remedy"] = finding.Remedy,
        };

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
