using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;

namespace EdgeEmo.Cli;

/// <summary>Which system a command changes the installed service of.</summary>
internal sealed class RootFlag
{
    private readonly Option<string> _root = new("--root")
    {
        Description = "Change the system that is mounted there, and start nothing",
        HelpName = "DIR",
    };

    public RootFlag(Command command) => command.Options.Add(_root);

    public Machine MachineOf(ParseResult parsed)
    {
        var machine = new Machine(Path.GetFullPath(parsed.GetValue(_root) is { Length: > 0 } root ? root : "/"));
        if (!machine.Has(ConfigFlags.InstalledConfig))
        {
            throw new InputException(
                $"The service is not installed: there is no {machine.PathOf(ConfigFlags.InstalledConfig)}. "
                    + "Install the package, or open a daemon of your own with: edgeemo run --web 0.0.0.0:8420"
            );
        }

        if (machine.Root == "/" && !Environment.IsPrivilegedProcess)
        {
            throw new InputException(
                $"Only root may change the service. Run: sudo edgeemo {parsed.CommandResult.Command.Name}"
            );
        }

        // Where the manual has users keep the unit's credential, without which config.toml may seem wrong.
        const string Credentials = "CREDENTIALS_DIRECTORY";
        var folder = Environment.GetEnvironmentVariable(Credentials) ?? machine.PathOf("/etc/edgeemo");
        Environment.SetEnvironmentVariable(Credentials, folder);
        return machine;
    }
}
