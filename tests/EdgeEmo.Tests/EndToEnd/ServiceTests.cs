using System.Net.Sockets;
using System.Text;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class ServiceTests
{
    private const string NoDongle = "source.serial = 'NO-SUCH-DONGLE'";

    [Fact]
    public async Task WithNoHeadsetAndNoBrokerItIsReadyFeedsTheWatchdogAndStopsCleanly()
    {
        using var folder = new TempFolder();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(folder.File("notify")));
        var environment = new Dictionary<string, string>
        {
            ["NOTIFY_SOCKET"] = folder.File("notify"),
            ["WATCHDOG_USEC"] = "3000000",
        };
        using var daemon = TestDaemon.Launch(
            folder,
            NoDongle,
            ["--mqtt", $"mqtt://{Loopback.FreeAddress()}"],
            environment
        );
        async Task<string> ReceiveAsync()
        {
            var buffer = new byte[256];
            var length = await systemd.ReceiveAsync(buffer).WaitAsync(Wait.Deadline);
            return Encoding.UTF8.GetString(buffer, 0, length);
        }

        var told = new List<string>();
        while (!told.Contains("READY=1") || told.Count(message => message == "WATCHDOG=1") < 3)
        {
            told.Add(await ReceiveAsync());
        }

        Assert.Equal(0, await daemon.StopAsync());
        while (systemd.Available > 0)
        {
            told.Add(await ReceiveAsync());
        }

        Assert.Contains("STOPPING=1", told);
    }

    [Fact]
    public async Task WithNoDongleItSaysSoAndKeepsPublishingStates()
    {
        await using var daemon = new HostedDaemon { Source = "dongle" };
        await daemon.RunAsync(NoDongle);
        var headset = await daemon.WaitForAsync("headset", headset => (string?)headset["connection"] == "no_dongle");
        Assert.Contains("dongle", headset.Message);

        await daemon.PassAsync(seconds: 3);
        var states = daemon.Heard("state");
        Assert.Equal(3, states.Count);
        Assert.All(states, state => Assert.Equal(("no_headset", "dongle"), (state.Reason, (string?)state["source"])));
        Assert.Equal("unknown", daemon.Probe.On(DaemonRig.Prefix + "emotion")[0].Text);
    }
}
