using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Tests.Web;

public sealed class PassphraseTests
{
    private const string Config = "web = { hosts = ['eeg.example'], passphrase = 'grüne Wiese 42' }";

    [Fact]
    public async Task ThePassphraseOpensThePageHoweverAKeyboardSpellsIt()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(Config);
        var page = daemon.Page;
        Assert.Contains("id=\"passphrase\"", await page.GetAsync("").TextAsync());
        foreach (var path in (string[])["", "events", "js/main.js", "login/../media", "css/base.css/../../media"])
        {
            Assert.Equal(401, await page.GetAsync(path).StatusAsync());
        }

        Assert.Equal(401, await page.PostAsync("wifi", "").StatusAsync());
        Assert.Equal(
            403,
            await page.PostAsync("login", "grüne Wiese 42", "Origin: http://other.example").StatusAsync()
        );
        using var wrong = await page.PostAsync("login", "grüne wiese 42");
        Assert.Equal((403, false), ((int)wrong.StatusCode, wrong.Headers.Contains("Set-Cookie")));

        using var right = await page.PostAsync("login", "gru\u0308ne Wiese 42 ");
        var cookie = $"Cookie: {Assert.Single(right.Headers.GetValues("Set-Cookie")).Split(';')[0]}";
        Assert.Equal(200, await page.GetAsync("media", cookie).StatusAsync());
        var second = $"Host: {Environment.MachineName}-2.local";
        Assert.Equal(200, await page.GetAsync("media", cookie, second).StatusAsync());
        Assert.Equal(403, await page.GetAsync("media", cookie, second + ".example").StatusAsync());
    }

    [Fact]
    public async Task GuessesRunOutEvenWhenSentTogetherAndTheLinkStillWorks()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(Config);
        var page = daemon.Page;
        Task<int> TryAsync(string words) => page.PostAsync("login", words).StatusAsync();

        var statuses = await Task.WhenAll(Enumerable.Range(0, 12).Select(guess => TryAsync($"guess {guess}")));
        Assert.Equal([.. Enumerable.Repeat(403, 5), .. Enumerable.Repeat(429, 7)], statuses.Order());
        Assert.Contains("in 60 s", await page.PostAsync("login", "grüne Wiese 42").TextAsync());
        Assert.Equal(200, await page.GetAsync($"?token={AccessToken.Load(daemon.StateDir)}").StatusAsync());

        await daemon.PassAsync(seconds: 60);
        Assert.Equal(204, await TryAsync("grüne Wiese 42"));
        Assert.Equal(403, await TryAsync("a right one costs nothing"));
        Assert.Equal(429, await TryAsync("but a wrong one does"));
    }

    [Fact]
    public void IdleTimeSavesUpNoGuesses()
    {
        var clock = new TestClock();
        var guesses = new GuessLimit(clock);
        clock.Advance(TimeSpan.FromDays(30));
        Assert.Equal(GuessLimit.AtOnce, Enumerable.Range(0, 100).Count(_ => guesses.TryTake(out var _)));
    }

    [Fact]
    public async Task WithNoPassphraseNothingSignsInButTheManifestAndItsIconsAreServed()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("web.hosts = ['eeg.example']");
        Assert.Equal(404, await daemon.Page.PostAsync("login", "").StatusAsync());
        var manifest = JsonNode.Parse(await daemon.Page.GetAsync("app.webmanifest").TextAsync())!;
        Assert.NotEmpty(manifest["icons"]!.AsArray());
        foreach (var icon in manifest["icons"]!.AsArray())
        {
            using var response = await daemon.Page.GetAsync((string)icon!["src"]!);
            Assert.Equal((string?)icon["type"], response.Content.Headers.ContentType?.MediaType);
        }
    }

    [Theory]
    [InlineData("short")]
    [InlineData("a \b backslash that TOML took for an escape")]
    [InlineData("pbkdf2-sha256:600000:cut")]
    public void AWeakOrDamagedOneIsRefused(string text) => Assert.Throws<InputException>(() => Passphrase.Parse(text));
}
