using System.CommandLine;
using EdgeEmo.Daemon;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Web.Wifi;
using EdgeEmo.Hotspot;
using EdgeEmo.Installing;

namespace EdgeEmo.Cli;

internal static class HotspotCommand
{
    public static Command Create()
    {
        var command = new Command(
            "hotspot",
            "Keep a Wi-Fi hotspot open while no known network is in reach. The service does this by itself"
        );
        var flags = new ConfigFlags(command);
        command.SetAction((parsed, _) => RunAsync(flags.Load(parsed, ConfigFlags.InstalledConfig)));
        return command;
    }

    private static async Task RunAsync(ConfigTable config)
    {
        var settings = HotspotSettings.Read(config);
        if (!settings.IsEnabled)
        {
            Console.Error.WriteLine("The hotspot is off. 'sudo edgeemo setup --hotspot' switches it on.");
            return;
        }

        var password = settings.Password
            ?? throw config.Table("hotspot").Error("enabled", "needs a password. Run: sudo edgeemo setup --hotspot");
        using var stop = new StopSignal();
        var clock = TimeProvider.System;
        var wifi = new NetworkManager(new Machine(), new ChildProgram(clock).RunAsync);
        var keeper = new HotspotKeeper(wifi, new WifiLogin(settings.Name, password), clock, Console.Error.WriteLine);
        Garbage.GiveBack();
        try
        {
            await new HotspotServer(keeper, clock).RunAsync(new HotspotSocket(), stop.Token);
        }
        catch (OperationCanceledException) when (stop.Token.IsCancellationRequested)
        {
            await CloseAsync(wifi);
        }
    }

    private static async Task CloseAsync(NetworkManager wifi)
    {
        try
        {
            await wifi.CloseHotspotAsync(CancellationToken.None);
        }
        catch (WifiException)
        {
            // It was not open.
        }
    }
}
