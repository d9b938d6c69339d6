using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Web.Wifi;
using EdgeEmo.Hotspot;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.Hotspot;

public sealed class HotspotTests
{
    private readonly FakeWifi _wifi = new();
    private readonly TestClock _clock = new();
    private readonly List<string> _log = [];
    private readonly HotspotKeeper _keeper;

    public HotspotTests() => _keeper = new(_wifi, new WifiLogin("EdgeEmo-test", "hotspot secret"), _clock, _log.Add);

    [Fact]
    public async Task AWrongPasswordBringsTheHotspotBackAndTheRightOneEndsIt()
    {
        await PassAsync(seconds: 1);
        Assert.Equal(RadioState.Hotspot, _wifi.State);

        _keeper.Ask(FakeWifi.Home, "the wrong one");
        await PassAsync(seconds: 1);
        Assert.Equal((RadioState.Hotspot, "Wrong."), (_wifi.State, _keeper.Status.Problem));

        _keeper.Ask(FakeWifi.Home, FakeWifi.HomePassword);
        await PassAsync(seconds: 3600);
        Assert.Equal((WifiPhase.Connected, null), (_keeper.Status.Phase, _keeper.Status.Problem));
        Assert.Contains("only while", Assert.Throws<InputException>(() => _keeper.Ask("Other", null)).Message);
        Assert.Equal(5, _log.Count);
        Assert.DoesNotContain(_log, line => line.Contains(" one") || line.Contains("secret"));
    }

    [Fact]
    public async Task AKnownNetworkGetsItsTimeAndIsTriedAgainOnlyWithNobodyOnTheHotspot()
    {
        (_wifi.KnowsHome, _wifi.IsRouterOn) = (true, false);
        await PassAsync(seconds: 40);
        Assert.Equal(RadioState.Idle, _wifi.State);
        await PassAsync(seconds: 10);
        Assert.Equal(RadioState.Hotspot, _wifi.State);

        (_wifi.IsRouterOn, _wifi.HasVisitors) = (true, true);
        await PassAsync(seconds: 3600);
        _wifi.HasVisitors = false;
        await PassAsync(seconds: 240);
        Assert.Equal(RadioState.Hotspot, _wifi.State);
        await PassAsync(seconds: 90);
        Assert.Equal(RadioState.Connected, _wifi.State);

        _wifi.IsRouterOn = false;
        await PassAsync(seconds: 40);
        Assert.Equal(RadioState.Idle, _wifi.State);
        await PassAsync(seconds: 10);
        Assert.Equal(RadioState.Hotspot, _wifi.State);
    }

    [Fact]
    public async Task AMissingAdapterIsSaidOnceAndWaitedFor()
    {
        _wifi.IsMissing = true;
        await PassAsync(seconds: 600);
        Assert.Contains("No adapter.", Assert.Single(_log));

        _wifi.IsMissing = false;
        await PassAsync(seconds: 1);
        Assert.Equal((WifiPhase.Hotspot, null), (_keeper.Status.Phase, _keeper.Status.Problem));
    }

    [Fact]
    public async Task ThePageReachesTheServiceWhichRefusesWhatWifiCannotTake()
    {
        using var folder = new TempFolder();
        var socket = new HotspotSocket(folder.File("socket"));
        await using var daemon = new HostedDaemon { ServesPage = true, Replace = all => all.AddSingleton(socket) };
        await daemon.RunAsync("hotspot.enabled = true");
        Task<string> AskAsync(string body) => daemon.Page.PostAsync("wifi", body).TextAsync();
        Assert.Contains("does not answer", await AskAsync(""));

        using var stop = new CancellationTokenSource();
        var serving = new HotspotServer(_keeper, _clock).RunAsync(socket, stop.Token);
        Assert.Equal("Home", (string?)JsonNode.Parse(await AskAsync(""))!["in_reach"]![0]!["name"]);
        Assert.Contains("1 to 32", await AskAsync("""{"name":"two\nlines"}"""));
        Assert.Contains("8 to 63", await AskAsync("""{"name":"Home"}"""));
        Assert.Contains("8 to 63", await AskAsync("""{"name":"Home","password":"two lines\n[ipv4]"}"""));
        Assert.Contains("802.1X", await AskAsync("""{"name":"Campus","password":"long enough"}"""));
        Assert.Contains("not valid JSON", await AskAsync("{"));

        Assert.Contains("joining", await AskAsync("""{"name":"Home","password":"the right one"}"""));
        _clock.Advance(await _clock.WaitForTimerAsync(left => left == HotspotServer.BeforeJoining));
        await Wait.UntilAsync(() => _keeper.Status.Phase == WifiPhase.Connected, "the network");
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => serving);
    }

    [Fact]
    public void ANameAndAPasswordStayTextInNetworkManagersFile()
    {
        var lines = KeyFile.ForNetwork(new WifiLogin("é;1", @" a\s b #c", new("é;1", 50, "WPA3"))).Text.Split('\n');
        Assert.Contains("ssid=195;169;59;49;", lines);
        Assert.Contains(@"psk=\sa\\s\sb\s#c", lines);
        Assert.Contains("key-mgmt=sae", lines);
    }

    private async Task PassAsync(int seconds)
    {
        for (var end = _clock.GetUtcNow().AddSeconds(seconds); _clock.GetUtcNow() < end; )
        {
            _clock.Advance(await _keeper.StepAsync(CancellationToken.None));
        }
    }
}
