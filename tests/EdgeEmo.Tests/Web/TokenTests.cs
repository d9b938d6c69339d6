using System.Runtime.Versioning;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Web;
using Microsoft.Extensions.Logging.Abstractions;
using QRCoder;

namespace EdgeEmo.Tests.Web;

/// <summary>A name in web.hosts makes the token needed, so these tests need not listen beyond loopback.</summary>
[SupportedOSPlatform("linux")]
public sealed class TokenTests
{
    private const string Config = "web.hosts = [\"eeg.example\"]";

    [Theory]
    [InlineData("", false)]
    [InlineData("listen = \"[::1]:9000\"", false)]
    [InlineData("listen = \"0.0.0.0:9000\"", true)]
    [InlineData("listen = \"[::]:9000\"", true)]
    [InlineData("listen = \"192.0.2.1:9000\"", true)]
    [InlineData("hosts = [\"eeg.example\"]", true)]
    public void AnythingButPlainLoopbackNeedsTheToken(string settings, bool needsToken) =>
        Assert.Equal(needsToken, WebSettings.Read(ConfigFile.Parse(settings))!.NeedsToken);

    [Theory]
    [InlineData("listen = \"8420\"", "ADDRESS:PORT")]
    [InlineData("hosts = [\"https://eeg.example\"]", "without http://")]
    public void ABadAddressIsRefused(string settings, string remedy) =>
        Assert.Contains(
            remedy,
            Assert.Throws<InputException>(() => WebSettings.Read(ConfigFile.Parse(settings))).Message
        );

    [Fact]
    public async Task OnlyTheLinkOpensThePageAndItOutlastsARestart()
    {
        using var daemon = new TestDaemon { ServesPage = true };
        await daemon.RunAsync(Config, "--source", "sim");
        var page = daemon.Page;
        var token = AccessToken.Load(daemon.StateDir)!;
        await daemon.Log.WaitForAsync("run 'edgeemo page'");
        Assert.DoesNotContain(token, daemon.Log.Text);
        Assert.Equal(
            UnixFileMode.UserRead | UnixFileMode.UserWrite,
            File.GetUnixFileMode(AccessToken.PathIn(daemon.StateDir))
        );
        string[] withoutToken = ["", "events", "signal", "media", "recordings/trials.csv", "study.zip"];
        string[] withWrongToken = ["?token=", $"?token={token[1..]}", $"?token={token}0"];
        foreach (var path in withoutToken.Concat(withWrongToken))
        {
            Assert.Equal(401, await page.GetAsync(path).StatusAsync());
        }

        Assert.Equal(
            401,
            await page.PostAsync("request/pause", "{}", $"Cookie: edgeemo-{page.Port}=wrong").StatusAsync()
        );
        using var opened = await page.GetAsync($"?token={token}");
        var cookie = Assert.Single(opened.Headers.GetValues("Set-Cookie"));
        Assert.Contains("HttpOnly", cookie);

        await daemon.RunAsync(Config, "--source", "sim");
        var signedIn = $"Cookie: {cookie.Split(';')[0]}";
        Assert.Equal(200, await page.GetAsync("media", signedIn, "Host: EEG.example").StatusAsync());
        Assert.Equal(
            200,
            await page.GetAsync("media", $"Authorization: Bearer {token}", "Host: 192.0.2.1:8420").StatusAsync()
        );
        Assert.Equal(403, await page.GetAsync("media", signedIn, "Host: elsewhere.example").StatusAsync());
        Assert.Equal(
            403,
            await page.PostAsync("request/pause", "{}", signedIn, "Origin: http://elsewhere.example").StatusAsync()
        );
        Assert.DoesNotContain(daemon.Probe.All(), message => message.Text.Contains(token, StringComparison.Ordinal));
    }

    [Fact]
    public async Task TheJournalNeverSeesTheTokenAndThePageCommandShowsIt()
    {
        using var folder = new TempFolder();
        string[] web = ["--web", Loopback.FreeAddress()];
        var config = folder.Write("config.toml", Config);
        string[] show = ["page", "--config", config, "--state-dir", folder.File("state"), .. web];
        Assert.Equal(2, (await EdgeEmoProgram.RunAsync(show)).ExitCode);

        using var daemon = TestDaemon.Launch(
            folder,
            Config,
            ["--source", "sim", "--mqtt-listen", Loopback.FreeAddress(), .. web],
            new Dictionary<string, string> { ["JOURNAL_STREAM"] = "8:1" }
        );
        await daemon.WaitForLogAsync("sudo edgeemo page");
        var token = AccessToken.Load(folder.File("state"))!;
        Assert.Contains($"http://{web[1]}/?token={token}", (await EdgeEmoProgram.RunAsync(show)).Succeeded());
        Assert.DoesNotContain(token, daemon.Log);
    }

    [Fact]
    public async Task ATerminalGetsTheLink()
    {
        using var folder = new TempFolder();

        // Tests that a script starts in the background would pass on that Ctrl+C is ignored.
        var command =
            $"exec env --default-signal=INT '{EdgeEmoProgram.Path}' run "
            + $"--config '{folder.Write("config.toml", Config)}' --source sim "
            + $"--state-dir '{folder.Path}' --web {Loopback.FreeAddress()} --mqtt-listen {Loopback.FreeAddress()}";
        using var terminal = new ChildProcess(Prerequisite.Program("script"), ["-qec", command, "/dev/null"]);
        await terminal.WaitForLogAsync("█");
        Assert.Contains($"?token={AccessToken.Load(folder.Path)}", terminal.Log);
        await terminal.WaitForLogAsync("Publishing under");
        await terminal.Input.WriteAsync('\x03');
        await terminal.WaitForExitAsync();
    }

    [Theory]
    [InlineData("")]
    [InlineData("abc\n")]
    public void ADamagedTokenIsReplacedAndNeverAccepted(string damaged)
    {
        using var folder = new TempFolder();
        folder.Write("page-token", damaged);
        var token = new AccessToken(
            new DeviceSettings("test", folder.Path, ""),
            new HealthTracker(NullLogger<HealthTracker>.Instance)
        );
        Assert.False(token.Matches(damaged.Trim()));
        Assert.True(token.Matches(AccessToken.Load(folder.Path)));
    }

    [Fact]
    public void ATokenThatCannotBeStoredStillGuardsThePage()
    {
        using var folder = new TempFolder();
        var health = new HealthTracker(NullLogger<HealthTracker>.Instance);
        var token = new AccessToken(new DeviceSettings("test", folder.Write("not-a-folder", ""), ""), health);
        Assert.False(token.Matches(null));
        Assert.True(token.Matches(token.Value));
        Assert.Contains("will change", health.Problems["page_token"]);
    }

    [Fact]
    public void TheQrCodeDrawsEveryLightModule()
    {
        const string Link = "http://192.0.2.1:8420/?token=0123456789abcdef0123456789abcdef";
        using var code = QRCodeGenerator.GenerateQrCode(Link, QRCodeGenerator.ECCLevel.L);
        var drawn = PageLink
            .QrCode(Link, usesColor: false)
            .Split('\n')
            .SelectMany(line =>
                new[] { line.Select(cell => cell is not ('█' or '▀')), line.Select(cell => cell is not ('█' or '▄')) }
            );
        Assert.Equal(code.ModuleMatrix.Select(row => row.Cast<bool>()), drawn.Take(code.ModuleMatrix.Count));
    }
}
