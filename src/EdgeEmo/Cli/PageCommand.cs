using System.CommandLine;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Cli;

internal static class PageCommand
{
    public static Command Create()
    {
        var command = new Command("page", "Show the link to the daemon's page, and a QR code for a phone");
        var flags = new ConfigFlags(command)
            .WithPage()
            .With("--state-dir", "DIR", "state_dir", "The daemon's state folder, which holds the link's token");
        command.SetAction(parsed => Run(flags.Load(parsed, ConfigFlags.InstalledConfig)));
        return command;
    }

    public static void Run(ConfigTable config)
    {
        var settings = WebSettings.Read(config.Table("web"));
        if (settings is null)
        {
            throw new InputException(
                "The page is off. Run 'sudo edgeemo setup', or "
                    + "set web.listen in config.toml to an address such as \"0.0.0.0:8420\" and restart the daemon."
            );
        }

        var token = settings.NeedsToken ? FindToken(config) : null;
        Console.WriteLine(PageLink.Describe(settings.Listen, token, usesColor: !Console.IsOutputRedirected));
        if (!settings.NeedsToken)
        {
            Console.Error.WriteLine(
                "Only this machine can open it. "
                    + "For a phone, run 'sudo edgeemo setup', or "
                    + "set web.listen in config.toml to \"0.0.0.0:8420\" and restart the daemon."
            );
            Console.Error.WriteLine(DescribeSettingsLink(settings, config));
        }
    }

    private static string DescribeSettingsLink(WebSettings settings, ConfigTable config)
    {
        try
        {
            return PageLink.DescribeSettings(settings.Listen, FindToken(config));
        }
        catch (InputException noToken)
        {
            return $"Changing settings on it needs its token. {noToken.Message}";
        }
    }

    // Only the daemon makes the token, so that the file belongs to the service's user and not to whoever asks.
    private static string FindToken(ConfigTable config)
    {
        var folders = DaemonFolder.Candidates(config);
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
