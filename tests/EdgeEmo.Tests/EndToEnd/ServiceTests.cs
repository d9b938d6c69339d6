using System.Net.Sockets;
using System.Text;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class ServiceTests
{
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
            "source.serial = \"NO-SUCH-DONGLE\"",
            ["--mqtt", $"mqtt://127.0.0.1:{Loopback.FreePort()}"],
            environment
        );
        async Task<string> ReceiveAsync()
        {
            var buffer = new byte[256];
            return Encoding.UTF8.GetString(buffer, 0, await systemd.ReceiveAsync(buffer).WaitAsync(Wait.Deadline));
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
        using var daemon = await TestDaemon.StartAsync("source.serial = \"NO-SUCH-DONGLE\"");
        var headset = await daemon.WaitForAsync("headset", headset => (string?)headset["connection"] == "no_dongle");
        Assert.Contains("dongle", (string?)headset["message"]);
        await Wait.UntilAsync(() => daemon.Heard("state").Count >= 3, "three states");
        Assert.All(daemon.Heard("state"), state =>
            Assert.Equal(("no_headset", "dongle"), ((string?)state["reason"], (string?)state["source"]))
        );
        Assert.Equal("unknown", daemon.Probe.On(TestDaemon.Prefix + "emotion")[0].Text);
    }
}
