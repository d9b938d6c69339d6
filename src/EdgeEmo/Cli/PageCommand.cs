using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Cli;

internal static class PageCommand
{
    private const string InstalledStateDir = "/var/lib/edgeemo";

    public static Command Create()
    {
        var command = new Command("page", "Show the link to the daemon's page, and a QR code for a phone");
        var flags = new ConfigFlags(command)
            .WithPage()
            .With("--state-dir", "DIR", "state_dir", "The daemon's state folder, which holds the link's token");
        command.SetAction(parsed => Run(flags.Load(parsed, ConfigFlags.InstalledConfig)));
        return command;
    }

    private static void Run(ConfigTable config)
    {
        var settings = WebSettings.Read(config.Table("web"));
        if (settings is null)
        {
            throw new InputException(
                "The page is off. "
                    + "Set web.listen in config.toml to an address such as \"0.0.0.0:8420\", and restart the daemon."
            );
        }

        var token = settings.NeedsToken ? FindToken(config) : null;
        Console.WriteLine(PageLink.Describe(settings.Listen, token, usesColor: !Console.IsOutputRedirected));
        if (!settings.NeedsToken)
        {
            Console.Error.WriteLine(
                "Only this machine can open it. "
                    + "For a phone, set web.listen in config.toml to \"0.0.0.0:8420\" and restart the daemon."
            );
        }
    }

    // Only the daemon makes the token, so that the file belongs to the service's user and not to whoever asks.
    private static string FindToken(ConfigTable config)
    {
        var ownDir = DeviceSettings.Read(config).StateDir;
        var mayBeInstalled = config.Find("state_dir") is null && Directory.Exists(InstalledStateDir);
        string[] folders = mayBeInstalled ? [ownDir, InstalledStateDir] : [ownDir];
        try
        {
            return folders.Select(AccessToken.Load).FirstOrDefault(token => token is not null)
                ?? throw new InputException(
                    $"There is no token in {string.Join(" or ", folders)}. "
                        + "The daemon makes it when it starts with this address: "
                        + "start it, or name its folder with --state-dir."
                );
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new InputException(
                "Only the daemon's own user may read the page's token. Run: sudo edgeemo page",
                denied
            );
        }
    }
}
