using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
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

    /// <summary>What an error would name as the place where the demo's own settings were written.</summary>
    private const string Origin = "demo";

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
        command.SetAction((parsed, _) => RunInTemporaryFolderAsync(flags.Load(parsed), parsed.GetValue(count)));
        return command;
    }

    private static async Task RunInTemporaryFolderAsync(ConfigTable config, int? stateCount)
    {
        var stateDir = Directory.CreateTempSubdirectory("edgeemo-demo-");
        try
        {
            UseDemoSettings(config, stateDir.FullName);
            await RunAsync(config, stateCount);
        }
        finally
        {
            stateDir.Delete(recursive: true);
        }
    }

    private static void UseDemoSettings(ConfigTable config, string stateDir)
    {
        config.Override("source.from", SimulatorKind.Name, Origin);
        config.Override("source.speed", CalibrationSpeed, Origin);
        config.Override("state_dir", stateDir, Origin);
        config.Override("device", config.Text("device") ?? "demo", config.OriginOf("device"));
        if (!config.Table("mqtt").Has("listen"))
        {
            config.Override("mqtt.listen", FreeLoopbackEndpoint(MqttSettings.DefaultPort), Origin);
        }
    }

    /// <summary>
    /// The usual port only where it is free, so that a broker or daemon which is installed is left alone.
    /// </summary>
    private static string FreeLoopbackEndpoint(int preferredPort)
    {
        const int AnyPort = 0;
        using var listener = new TcpListener(IPAddress.Loopback, preferredPort);
        try
        {
            listener.Start();
            return listener.LocalEndpoint.ToString()!;
        }
        catch (SocketException) when (preferredPort != AnyPort)
        {
            return FreeLoopbackEndpoint(AnyPort);
        }
    }

    private static async Task RunAsync(ConfigTable config, int? stateCount)
    {
        using var host = DaemonHost.Build(config, WebModule.UseInDemo);
        var lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
        var stop = lifetime.ApplicationStopping;
        Console.WriteLine(
            "This demo is simulated: there is no headset and no person. "
                + "It shows how EdgeEmo works, not how well it does on real EEG."
        );
        await host.StartAsync(stop);
        try
        {
            using var daemon = await DaemonClient.ConnectAsync(config, TimeProvider.System, stop);
            Console.Error.WriteLine(
                $"Calibrating the simulated wearer over MQTT, at {CalibrationSpeed} times real speed."
            );
            var request = new CalibrateRequest
            {
                Seconds = 15,
                RestSeconds = 3,
                AskRatings = false,
            };
            var report = await new TerminalCalibration(daemon, showsRests: false).RunAsync(
                Actions.Calibrate,
                request,
                stop
            );
            host.Services.GetRequiredService<ReplayPace>().Speed = 1;
            Console.WriteLine($"Calibrated ({Wire.NameOf(report.Trust)}). Live states follow; Ctrl+C stops.");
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
