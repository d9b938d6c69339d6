using System.Net;
using System.Net.Sockets;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class BrokerFaultTests
{
    private const string Availability = DaemonRig.Prefix + "availability";

    private static readonly TimeSpan OneSecond = TimeSpan.FromSeconds(1);

    [Fact]
    public async Task ABrokerThatIsAbsentAtStartOrRestartsGetsEverythingRetainedAgain()
    {
        using var broker = new Mosquitto();
        await using var daemon = new HostedDaemon(broker);
        await daemon.LaunchAsync("");
        await daemon.Log.WaitForAsync("nothing is listening there");
        for (var start = 1; start <= 2; start++)
        {
            // Seconds go by without a broker, each with its state.
            for (var retry = 0; retry < 3; retry++)
            {
                await daemon.RetryBrokerAsync();
            }

            await daemon.WaitForRetryPauseAsync();
            var startedAt = daemon.Clock.GetUtcNow();
            var since = daemon.Probe.Now;
            await broker.StartAsync();
            await daemon.Probe.JoinAsync(broker.Port);
            await daemon.RetryBrokerAsync();
            foreach (var topic in (string[])["availability", "headset", "calibration", "health", "status"])
            {
                await daemon.Probe.WaitForAsync(DaemonRig.Prefix + topic, since: since);
            }

            await daemon.NextOnAsync(DaemonRig.Prefix + "emotion", since: since);
            var first = await daemon.WaitForAsync("state", since: since);
            Assert.True(first.Time >= startedAt, "A state from the outage was sent.");
            broker.Stop();
            await daemon.Log.WaitForAsync("Lost the broker");
        }
    }

    [Fact]
    public async Task ThePauseBetweenTriesDoublesFromHalfASecondToFive()
    {
        await using var daemon = new HostedDaemon();
        await daemon.LaunchAsync($"mqtt.broker = 'mqtt://{Loopback.FreeAddress()}'");
        foreach (var longestSeconds in (double[])[0.5, 1, 2, 4, 5, 5])
        {
            var pause = await daemon.RetryBrokerAsync();
            Assert.InRange(pause.TotalSeconds, 0.79 * longestSeconds, longestSeconds);
        }
    }

    [Fact]
    public async Task AFrozenBrokerIsNoticedAndNoStateFromTheOutageArrivesAfterIt()
    {
        using var broker = await Mosquitto.StartNewAsync();
        await using var daemon = new HostedDaemon(broker);
        await daemon.RunAsync();
        await daemon.PassAsync(seconds: 2);
        await broker.Process.SignalAsync("STOP");
        var frozenAt = daemon.Clock.GetUtcNow();

        // The next state sets off a ping. So the dead link is noticed in the documented 6 s.
        await daemon.PassUnheardAsync(OneSecond);
        await daemon.Clock.WaitForTimerAsync(left => left == HostedDaemon.BrokerTimeout);
        await daemon.PassUnheardAsync(HostedDaemon.BrokerTimeout);
        await daemon.Log.WaitForAsync("did not answer within 5 s");

        var thawedAt = daemon.Clock.GetUtcNow();
        var since = daemon.Probe.Now;
        await broker.Process.SignalAsync("CONT");
        await daemon.RetryBrokerAsync();
        await daemon.Probe.WaitForAsync(Availability, message => message.Text == "online", since);
        await daemon.NextAsync("state", state => state.Time > thawedAt);
        Assert.DoesNotContain(daemon.Heard("state"), state => state.Time > frozenAt && state.Time < thawedAt);
        Assert.Equal("online", daemon.Probe.Last(Availability)!.Text);
    }

    [Fact]
    public async Task ABrokerThatNeverAnswersTheLoginIsNamedAndTriedAgain()
    {
        using var mute = new TcpListener(IPAddress.Loopback, 0);
        mute.Start();
        await using var daemon = new HostedDaemon();
        await daemon.LaunchAsync($"mqtt.broker = 'mqtt://{mute.LocalEndpoint}'");
        using var first = await mute.AcceptSocketAsync().WaitAsync(Wait.Deadline);

        daemon.Clock.Advance(HostedDaemon.BrokerTimeout);
        await daemon.Log.WaitForAsync("did not answer");
        await daemon.RetryBrokerAsync();
        using var second = await mute.AcceptSocketAsync().WaitAsync(Wait.Deadline);
        await daemon.StopAsync();
    }

    [Theory]
    [InlineData("TERM", 0)]
    [InlineData("KILL", 137)]
    public async Task HoweverItEndsItIsRetainedAsOffline(string signal, int exitCode)
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim");
        await daemon.Process.SignalAsync(signal);
        Assert.Equal(exitCode, await daemon.Process.WaitForExitAsync());
        var offline = await daemon.Probe.WaitForAsync(Availability, message => message.Text == "offline");
        Assert.True(offline.IsRetained);
    }

    [Fact]
    public async Task AFloodOfRequestsCostsNoState()
    {
        // This broker drops nothing, so the whole flood reaches the daemon and any loss is the daemon's own.
        using var broker = await TestBroker.StartNewAsync();
        await using var daemon = new HostedDaemon(broker);
        await daemon.RunAsync();

        var flood = Task.WhenAll(
            Enumerable
                .Range(0, 3000)
                .Select(number => daemon.Probe.PublishAsync($"{DaemonRig.Prefix}request/x{number}", "{"))
        );
        await daemon.PassAsync(seconds: 3);
        await flood;
        await daemon.Probe.WaitUntilAsync(
            () => daemon.Probe.All().Any(message => message.Text.Contains("Too many requests")),
            () => "a request to be refused"
        );
        await daemon.NextAsync("state", state => state.T > 40);

        var seconds = daemon.Heard("state").Select(state => state.T).Where(t => t > 0).ToList();
        Assert.Equal(Enumerable.Range(1, seconds.Count), seconds);
    }
}
