using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Tests.Web;

public sealed partial class ListeningTests
{
    private const int MaxStreams = 16;
    private const int MaxConnections = 96;

    [Theory]
    [InlineData("", true)]
    [InlineData("web.listen = \"127.0.0.1:9000\"", false)]
    public void OnlyTheDefaultAddressGivesWayToAnotherPort(string config, bool takesAnyPort)
    {
        var services = DaemonHost.Configure(ConfigFile.Parse(config));
        var start = services.Select(service => service.ImplementationInstance).OfType<PageStart>().Single();
        Assert.Equal(takesAnyPort, start.TakesAnyPort);
    }

    [Fact]
    public async Task ATakenPortIsReportedOnceAndUsedWhenItComesFree()
    {
        const int RetrySeconds = 3;
        await using var daemon = new HostedDaemon { ServesPage = true };
        Task WaitForFailureAsync() => daemon.Clock.WaitForTimerAsync(left => left.TotalSeconds == RetrySeconds);
        using var rival = new TcpListener(IPAddress.Loopback, daemon.Page.Port);
        rival.Start();
        await daemon.RunAsync();
        await daemon.WaitForAsync("health", health => health.Problem("page")?.Contains(daemon.Page.Address) == true);
        await WaitForFailureAsync();
        await daemon.PassAsync(RetrySeconds);
        await WaitForFailureAsync();
        await daemon.NextAsync("state", state => state.T >= 4);

        rival.Stop();
        await daemon.NextAsync("health", health => health.Problem("page") is null);
        Assert.Contains("<title>EdgeEmo", await daemon.Page.GetAsync("").TextAsync());
        Assert.Equal(1, daemon.Log.Count("cannot listen"));
    }

    [Fact]
    public async Task TheDemoTakesAFreePortAndPrintsIt()
    {
        using var rival = new TcpListener(IPAddress.Loopback, Loopback.FreePort());
        rival.Start();
        using var demo = new ChildProcess(
            EdgeEmoProgram.Path,
            ["demo", "--web", $"{rival.LocalEndpoint}", "--mqtt-listen", Loopback.FreeAddress()]
        );
        await demo.WaitForLogAsync("The page is at");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Assert.Contains("<title>EdgeEmo", await http.GetStringAsync(Link().Match(demo.Log).Value));
        Assert.Equal(0, await demo.StopAsync());
    }

    [Fact]
    public async Task StreamsAndConnectionsAreBoundedAndTheirPlacesComeBack()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        var page = daemon.Page;
        var streams = await Task.WhenAll(Enumerable.Range(0, MaxStreams).Select(_ => page.GetAsync("events")));
        Assert.All(streams, stream => Assert.True(stream.IsSuccessStatusCode));
        Assert.Equal(503, await page.GetAsync("signal").StatusAsync());

        var crowd = await Task.WhenAll(Enumerable.Range(0, MaxConnections).Select(_ => page.ConnectAsync("icon.svg")));
        var served = (await Task.WhenAll(crowd.Select(IsServedAsync))).Count(isServed => isServed);

        // The connection of the refused stream may still hold a place.
        Assert.InRange(served, MaxConnections - MaxStreams - 1, MaxConnections - MaxStreams);

        foreach (var visitor in crowd.Concat<IDisposable>(streams))
        {
            visitor.Dispose();
        }

        // Nothing announces that the server has seen them go, so this asks until it has.
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        while (!await OpensAStreamAsync(page))
        {
            deadline.Token.ThrowIfCancellationRequested();
        }
    }

    [Fact]
    public async Task ABrowserThatReadsNothingCostsMqttNoStateAndDoesNotHoldUpAStop()
    {
        // Fast enough to fill the browser's queue well before it is given up for stalled.
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("source.speed = 20");
        using var stuck = await daemon.Page.ConnectAsync("signal");
        Assert.True(await IsServedAsync(stuck));
        await daemon.NextAsync("health", health => (int?)health["drops"]!["page"] > 0);

        var since = daemon.Probe.Now;
        var first = await daemon.NextAsync("state");
        await daemon.NextAsync("state", state => state.T >= first.T + 100);
        var seconds = daemon.Heard("state", since).Select(state => state.T).ToList();
        Assert.Equal(Enumerable.Range(first.T, seconds.Count), seconds);
        await daemon.StopAsync();
    }

    private static async Task<bool> OpensAStreamAsync(TestPage page)
    {
        try
        {
            return await page.GetAsync("events").StatusAsync() == 200;
        }
        catch (HttpRequestException)
        {
            return false;
        }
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
