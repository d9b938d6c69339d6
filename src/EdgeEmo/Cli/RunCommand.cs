using System.CommandLine;
using EdgeEmo.Daemon;
using EdgeEmo.Daemon.Hosting;

namespace EdgeEmo.Cli;

internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command(
            "run",
            "Run the daemon. With no file and no flags: the dongle, and an embedded broker on 127.0.0.1:1883"
        );
        var flags = new ConfigFlags(command).WithDaemon();
        command.SetAction(
            async (parsed, stop) =>
            {
                NativeHeap.AlwaysReturnLargeBlocks();
                using var host = DaemonHost.Build(flags.Load(parsed), services => services.AddPart<MemoryKeeper>());
                await host.StartAsync(stop);
                await DaemonHost.WaitForStopAsync(host);
            }
        );
        return command;
    }
}
