namespace EdgeEmo.Browser.Tests;

/// <summary>What the page says when something is missing.</summary>
[Collection(nameof(Chromium))]
public sealed class TruthTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task WithNoDongleItAsksForTheDongle()
    {
        await using var daemon = new HostedDaemon { ServesPage = true, Source = "dongle" };
        await daemon.RunAsync("source.serial = 'NO-SUCH-DONGLE'");
        await using var phone = await chromium.OpenAsync(daemon, "#live");
        await daemon.PassUntilAsync(Expect(phone["main"]).ToContainTextAsync("No dongle. Plug it in."));
        await Expect(phone["main"]).Not.ToContainTextAsync("Switch it on");
        foreach (var view in await phone["nav a"].AllAsync())
        {
            await view.ClickAsync();
            await Expect(view).ToHaveAttributeAsync("aria-current", "page");
            await Expect(phone["#problem:visible"]).ToHaveTextAsync("No dongle. Plug it in.");
        }
    }

    [Fact]
    public async Task WithARefusedLoginItDoesNotSayConnected()
    {
        using var broker = await Mosquitto.StartNewAsync("allow_anonymous false");
        await using var daemon = new HostedDaemon(broker) { ServesPage = true };
        await daemon.LaunchAsync("");
        await using var phone = await chromium.OpenAsync(daemon);
        await Expect(phone["#link-lamp"]).ToHaveTextAsync("No broker");
        await Expect(phone["#problem"]).ToContainTextAsync("refused the login");
        await phone.AssertAccessibleAsync();
    }

    [Fact]
    public async Task ADaemonThatWasCutOffIsNotShownAsRecording()
    {
        using var daemon = new TestDaemon { ServesPage = true };
        await daemon.RunAsync("recording = { start = 'boot', min_free_mb = 1 }", "--source", "sim");
        await using var phone = await chromium.OpenAsync(daemon, "#study");
        await Expect(phone["#recording-lamp"]).ToBeVisibleAsync();
        daemon.Process.Kill();
        await Expect(phone["#link-lamp"]).ToHaveTextAsync("Offline");
        await Expect(phone["#recording-lamp"]).ToBeHiddenAsync();
        await Expect(phone["#recording-text"]).ToContainTextAsync("Not known");
    }

    [Fact]
    public async Task WithoutItsLinkThePageSaysSoAtAPhonesWidth()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("web.hosts = ['eeg.example']");
        var token = File.ReadAllText(Path.Combine(daemon.StateDir, "page-token")).Trim();
        await using var phone = await chromium.OpenAsync(daemon, $"?token={token}");
        await phone.Page.Context.ClearCookiesAsync();
        var response = await phone.Page.GotoAsync(daemon.Page.Url);
        Assert.Equal(401, response!.Status);
        await Expect(phone["main"]).ToContainTextAsync("needs its link");
        await Expect(phone["meta[name=viewport]"]).ToHaveCountAsync(1);
        await phone.AssertAccessibleAsync();
    }
}
