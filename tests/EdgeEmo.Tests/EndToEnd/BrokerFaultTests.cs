using System.Net;
using System.Net.Sockets;
using EdgeEmo.Daemon.HomeAssistant;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class BrokerFaultTests
{
    private const string Availability = TestDaemon.Prefix + "availability";

    [Fact]
    public async Task ABrokerThatIsAbsentAtStartOrRestartsGetsEverythingRetainedAgain()
    {
        using var folder = new TempFolder();
        using var broker = new Mosquitto();
        using var daemon = TestDaemon.Launch(
            folder,
            "",
            ["--source", "sim", "--mqtt", broker.Url, "--device", TestDaemon.Device]
        );
        await daemon.WaitForLogAsync("nothing is listening there");
        for (var start = 0; start < 2; start++)
        {
            var startedAt = DateTimeOffset.UtcNow;
            await broker.StartAsync();
            using var probe = await MqttProbe.ConnectAsync(broker.Port);
            foreach (var topic in (string[])["availability", "headset", "calibration", "health", "status", "emotion"])
            {
                await probe.WaitForAsync(TestDaemon.Prefix + topic);
            }

            var first = await probe.WaitForAsync(TestDaemon.Prefix + "state");
            Assert.True(
                (DateTimeOffset)first.Json["time"]! > startedAt.AddSeconds(-1),
                "A state from the outage was sent."
            );
            broker.Stop();
            await daemon.WaitForLogAsync("Lost the broker");
        }
    }

    [Fact]
    public async Task AFrozenBrokerIsNoticedAndNoStateFromTheOutageArrivesAfterIt()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim");
        await daemon.NextAsync("state");
        await daemon.Broker.Process.SignalAsync("STOP");
        var frozenAt = DateTimeOffset.UtcNow;
        await daemon.Process.WaitForLogAsync("did not answer within 5 s");
        var thawedAt = DateTimeOffset.UtcNow;
        await daemon.Broker.Process.SignalAsync("CONT");

        await daemon.WaitForAsync("state", state => (DateTimeOffset)state["time"]! > thawedAt);
        Assert.DoesNotContain(daemon.Heard("state"), state =>
            (DateTimeOffset)state["time"]! is var time && time > frozenAt.AddSeconds(1) && time < thawedAt
        );
        Assert.Equal("online", daemon.Probe.On(Availability)[^1].Text);
    }

    [Fact]
    public async Task ABrokerThatNeverAnswersTheLoginIsNamedAndTriedAgain()
    {
        using var folder = new TempFolder();
        using var mute = new TcpListener(IPAddress.Loopback, 0);
        mute.Start();
        using var daemon = TestDaemon.Launch(folder, "", ["--source", "sim", "--mqtt", $"mqtt://{mute.LocalEndpoint}"]);
        using var first = await mute.AcceptSocketAsync().WaitAsync(Wait.Deadline);
        await daemon.WaitForLogAsync("did not answer");
        using var second = await mute.AcceptSocketAsync().WaitAsync(Wait.Deadline);
        Assert.Equal(0, await daemon.StopAsync());
    }

    [Theory]
    [InlineData("TERM", 0)]
    [InlineData("KILL", 137)]
    public async Task HoweverItEndsItIsRetainedAsOffline(string signal, int exitCode)
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim");
        await daemon.Process.SignalAsync(signal);
        Assert.Equal(exitCode, await daemon.Process.WaitForExitAsync());
        Assert.True((await daemon.Probe.WaitForAsync(Availability, heard => heard.Text == "offline")).IsRetained);
    }

    [Fact]
    public async Task AFloodOfRequestsCostsNoState()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim", "--speed", "20");
        await Task.WhenAll(
            Enumerable
                .Range(0, 3000)
                .Select(number => daemon.Probe.PublishAsync($"{TestDaemon.Prefix}request/x{number}", "{"))
        );
        await daemon.NextAsync("state", state => (int)state["t"]! > 40);
        var seconds = daemon.Heard("state").Select(state => (int)state["t"]!).Where(t => t > 0).ToList();
        Assert.Equal(Enumerable.Range(1, seconds.Count), seconds);
        Assert.Contains(daemon.Probe.All(), heard => heard.Text.Contains("Too many requests"));
    }
}
