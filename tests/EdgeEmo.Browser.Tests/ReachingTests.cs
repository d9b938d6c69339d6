using System.Net.Sockets;
using System.Text;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Web.Wifi;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class ReachingTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task WithoutItsLinkThePageAsksForThePassphrase()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("web = { hosts = ['eeg.example'], passphrase = 'grüne Wiese 42' }");
        var token = File.ReadAllText(Path.Combine(daemon.StateDir, "page-token")).Trim();
        await using var phone = await chromium.OpenAsync(daemon, $"?token={token}");
        await phone.Page.GotoAsync("about:blank");
        await phone.Page.Context.ClearCookiesAsync();
        phone.Faults.Clear();
        await phone.Page.GotoAsync(daemon.Page.Url + "#live");

        await phone["#passphrase"].FillAsync("green meadow 42");
        await phone.PressAsync("Open the page");
        await Expect(phone["#refusal"]).ToContainTextAsync("not the passphrase");
        await phone.AssertAccessibleAsync();

        await phone["#passphrase"].FillAsync("grüne Wiese 42");
        await phone.PressAsync("Open the page");
        await Expect(phone["#live-view"]).ToBeVisibleAsync();
        await Expect(phone["#wifi"]).ToBeHiddenAsync();

        // Chromium may fetch the first visit's icons only once the tab is blank, and then refuses them to itself.
        var faults = phone.Faults.Where(fault => !fault.Contains("/icon") && !fault.Contains("net::ERR_FAILED"));
        Assert.All(faults, fault => Assert.Matches(@"status of 40[13] .*/(login|#live)?:\d+:\d+$", fault));
    }

    [Fact]
    public async Task OnTheHotspotThePageJoinsANetworkAndSaysWhatComesNext()
    {
        const string Markup = "<b>Café</b> upstairs";
        using var folder = new TempFolder();
        var address = new HotspotSocket(folder.File("socket"));
        using var service = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        service.Bind(new UnixDomainSocketEndPoint(address.Path));
        service.Listen();
        WifiNetwork[] inReach = [new(Markup, 80, "WPA2"), new("Library", 30, "")];
        var status = new WifiStatus(WifiPhase.Hotspot, "EdgeEmo-1a2b", "EdgeEmo-1a2b", "pi.local", null, inReach);
        await using var daemon = new HostedDaemon { ServesPage = true, Replace = all => all.AddSingleton(address) };
        await daemon.RunAsync("hotspot.enabled = true");
        await using var phone = await chromium.OpenAsync(daemon);
        await AnswerAsync(service, status);

        await phone["#wifi-summary"].ClickAsync();
        await phone.PressAsync(Markup);
        await phone["#wifi-password"].FillAsync(" with blanks ");
        await phone.AssertAccessibleAsync();
        await phone.PressAsync("Join");
        var request = await AnswerAsync(service, status with { Phase = WifiPhase.Joining, Network = Markup });
        Assert.Equal($$"""{"name":"{{Markup}}","password":" with blanks "}""", request);
        await Expect(phone["#wifi-next"])
            .ToContainTextAsync($"{Markup} too, then open http://pi.local:{daemon.Page.Port}/");

        await phone.Page.ReloadAsync();
        await AnswerAsync(service, status with { Problem = "It did not take that password." });
        await Expect(phone["#wifi-problem"]).ToBeVisibleAsync();
        await Expect(phone["#wifi-form"]).ToBeVisibleAsync();
        Assert.Empty(phone.Faults);
    }

    /// <summary>Plays the hotspot's service for one request, and gives that.</summary>
    private static async Task<string> AnswerAsync(Socket service, WifiStatus status)
    {
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        await using var daemon = new NetworkStream(await service.AcceptAsync(deadline.Token), ownsSocket: true);
        var request = await HotspotSocket.ReceiveAllAsync(daemon, deadline.Token);
        await HotspotSocket.SendAllAsync(daemon, Wire.Bytes(status), deadline.Token);
        return Encoding.UTF8.GetString(request);
    }
}
