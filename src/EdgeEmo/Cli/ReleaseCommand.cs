using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Outputs.LeftOn;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Cli;

internal static class ReleaseCommand
{
    public static Command Create()
    {
        var command = new Command(
            "release",
            "Switch off the pins, LEDs and buzzer that a killed daemon left on. The service does this by itself"
        );
        var flags = new ConfigFlags(command).With("--state-dir", "DIR", "state_dir", "The daemon's state folder");
        command.SetAction(parsed => Run(FindDevice(flags, parsed)));
        return command;
    }

    // A slip in the configuration keeps the daemon from starting again, so that is when this matters most.
    private static DeviceSettings FindDevice(ConfigFlags flags, ParseResult parsed)
    {
        try
        {
            return DeviceSettings.Read(flags.Load(parsed));
        }
        catch (InputException failure)
        {
            var usual = DeviceSettings.Read(flags.LoadWithoutFile(parsed));
            CommandRunner.Warn($"{failure.Message} Trying {usual.StateDir}.");
            return usual;
        }
    }

    private static int Run(DeviceSettings device)
    {
        var problems = new List<string?>();
        var leftovers = new WiredLeftovers(device, chip => new LinuxBoard(chip), problems.Add);
        foreach (var name in leftovers.SwitchOff(isInUse: _ => false))
        {
            Console.WriteLine($"{name} is off.");
        }

        CommandRunner.WarnOfEach(problems.OfType<string>());
        return problems.Count == 0 ? 0 : CommandRunner.Failure;
    }
}
