using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Tests.Web;

public sealed partial class ListeningTests
{
    [Theory]
    [InlineData("", true)]
    [InlineData("web.listen = \"127.0.0.1:9000\"", false)]
    public void OnlyTheDefaultAddressGivesWayToAnotherPort(string config, bool takesAnyPort) =>
        Assert.Equal(
            takesAnyPort,
            DaemonHost
                .Configure(ConfigFile.Parse(config))
                .Select(service => service.ImplementationInstance)
                .OfType<PageStart>()
                .Single()
                .TakesAnyPort
        );

    [Fact]
    public async Task ATakenPortIsReportedOnceAndUsedWhenItComesFree()
    {
        using var rival = new TcpListener(IPAddress.Loopback, Loopback.FreePort());
        rival.Start();
        var address = $"{rival.LocalEndpoint}";
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim", "--web", address);
        await daemon.WaitForAsync("health", health =>
            $"{health["problems"]!["page"]}".Contains(address, StringComparison.Ordinal)
        );
        await daemon.WaitForAsync("state", state => (int)state["t"]! >= 4);

        var since = daemon.Probe.Now;
        rival.Stop();
        await daemon.WaitForAsync("health", health => health["problems"]!["page"] is null, since);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Contains("<title>EdgeEmo", await http.GetStringAsync($"http://{address}/"));
        Assert.Single(daemon.Process.Log.Split('\n'), line => line.Contains("cannot listen", StringComparison.Ordinal));
    }

    [Fact]
    public async Task TheDemoTakesAFreePortAndPrintsIt()
    {
        using var rival = new TcpListener(IPAddress.Loopback, Loopback.FreePort());
        rival.Start();
        using var demo = new ChildProcess(
            EdgeEmoProgram.Path,
            ["demo", "--web", $"{rival.LocalEndpoint}", "--mqtt-listen", $"127.0.0.1:{Loopback.FreePort()}"]
        );
        await demo.WaitForLogAsync("The page is at");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Contains("<title>EdgeEmo", await http.GetStringAsync(Link().Match(demo.Log).Value));
        Assert.Equal(0, await demo.StopAsync());
    }

    [Fact]
    public async Task StreamsAndConnectionsAreBoundedAndTheirPlacesComeBack()
    {
        using var page = await PageDaemon.StartAsync();
        var streams = await Task.WhenAll(
            Enumerable.Range(0, EventStreams.MaxStreams).Select(_ => page.GetAsync("events"))
        );
        Assert.All(streams, stream => Assert.True(stream.IsSuccessStatusCode));
        Assert.Equal(503, await page.GetAsync("signal").StatusAsync());

        var crowd = await Task.WhenAll(
            Enumerable.Range(0, PageServer.MaxConnections).Select(_ => page.ConnectAsync("icon.svg"))
        );
        var served = (await Task.WhenAll(crowd.Select(IsServedAsync))).Count(isServed => isServed);
        Assert.InRange(served, 1, PageServer.MaxConnections - EventStreams.MaxStreams);

        Array.ForEach(crowd, socket => socket.Dispose());
        Array.ForEach(streams, stream => stream.Dispose());
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        while (
            await page.GetAsync("events")
                .StatusAsync()
                .ContinueWith(attempt => attempt.IsFaulted || attempt.Result != 200)
        )
        {
            await Task.Delay(100, deadline.Token);
        }
    }

    [Fact]
    public async Task ABrowserThatReadsNothingCostsMqttNoStateAndDoesNotHoldUpAStop()
    {
        using var page = await PageDaemon.StartAsync(speed: 100);
        using var stuck = await page.ConnectAsync("signal");
        await page.Daemon.WaitForAsync("health", health => (int?)health["drops"]!["page"] > 0);

        var since = page.Daemon.Probe.Now;
        await Wait.UntilAsync(() => page.Daemon.Probe.On(TestDaemon.Prefix + "state", since).Count >= 100, "states");
        var times = page.Daemon.Heard("state", since).Select(state => (int)state["t"]!).ToList();
        Assert.Equal(Enumerable.Range(times[0], times.Count), times);
        Assert.Equal(0, await page.Daemon.Process.StopAsync());
    }

    private static async Task<bool> IsServedAsync(Socket socket)
    {
        try
        {
            return await socket.ReceiveAsync(new byte[1]).WaitAsync(Wait.Deadline) > 0;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+/")]
    private static partial Regex Link();
}
