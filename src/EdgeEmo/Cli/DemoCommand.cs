using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Daemon.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Cli;

internal static class DemoCommand
{
    private const double CalibrationSpeed = 30;

    public static Command Create()
    {
        var count = MonitorCommand.SecondsOption();
        var command = new Command(
            "demo",
            "Try it with no hardware: a simulated wearer is calibrated over MQTT, then classified live"
        )
        {
            count,
        };
        var flags = new ConfigFlags(command).WithBroker().WithPage();
        command.SetAction(
            async (parsed, _) =>
            {
                var stateDir = Directory.CreateTempSubdirectory("edgeemo-demo-");
                try
                {
                    await RunAsync(WithDemoSettings(flags.Load(parsed), stateDir.FullName), parsed.GetValue(count));
                }
                finally
                {
                    stateDir.Delete(recursive: true);
                }
            }
        );
        return command;
    }

    private static ConfigTable WithDemoSettings(ConfigTable config, string stateDir)
    {
        config.Override("source.from", SourceSettings.SimulatorName, "demo");
        config.Override("source.speed", CalibrationSpeed, "demo");
        config.Override("state_dir", stateDir, "demo");
        config.Override("device", config.Text("device") ?? "demo", config.OriginOf("device"));
        if (config.Table("mqtt").Find("listen") is null)
        {
            config.Override("mqtt.listen", FreeLoopbackEndpoint(MqttSettings.DefaultPort), "demo");
        }

        return config;
    }

    /// <summary>The usual port where it is free, so that a broker or daemon which is already installed is left alone.</summary>
    private static string FreeLoopbackEndpoint(int preferredPort)
    {
        using var listener = new TcpListener(IPAddress.Loopback, preferredPort);
        try
        {
            listener.Start();
            return listener.LocalEndpoint.ToString()!;
        }
        catch (SocketException) when (preferredPort != 0)
        {
            return FreeLoopbackEndpoint(0);
        }
    }

    private static async Task RunAsync(ConfigTable config, int? stateCount)
    {
        using var host = DaemonHost.Build(config, WebModule.UseInDemo);
        var lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
        var stop = lifetime.ApplicationStopping;
        Console.WriteLine(
            "This demo is simulated: there is no headset and no person. It shows how EdgeEmo works, not how well it does on real EEG."
        );
        await host.StartAsync(stop);
        try
        {
            using var daemon = await DaemonClient.ConnectAsync(config, stop);
            Console.Error.WriteLine(
                $"Calibrating the simulated wearer over MQTT, at {CalibrationSpeed} times real speed."
            );
            var request = new JsonObject
            {
                ["seconds"] = 15,
                ["rest_seconds"] = 3,
                ["ask_ratings"] = false,
            };
            var report = await CalibrateCommand.FollowAsync(daemon, request, stop, showsRests: false);
            host.Services.GetRequiredService<ReplayPace>().Speed = 1;
            Console.WriteLine($"Calibrated ({report["trust"]}). Live states follow; Ctrl+C stops.");
            await MonitorCommand.ShowStatesAsync(daemon, stateCount, printsJson: false, stop);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // Ctrl+C is how the demo is meant to end.
        }
        finally
        {
            lifetime.StopApplication();
            await DaemonHost.WaitForStopAsync(host);
        }
    }
}
