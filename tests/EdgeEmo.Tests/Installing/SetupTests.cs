using System.Text.RegularExpressions;
using EdgeEmo.Daemon.Config;

namespace EdgeEmo.Tests.Installing;

public sealed class SetupTests : IDisposable
{
    private readonly InstalledSystem _pi = new();

    public void Dispose() => _pi.Dispose();

    [Fact]
    public async Task ItOpensThePageWithAPassphraseOfItsOwnAndClosesItAgain()
    {
        const string Own = "web.listen = '127.0.0.1:9000'";
        File.WriteAllText(_pi.ConfigPath, Own);

        var printed = (await _pi.RunAsync("setup")).Succeeded();

        Assert.Equal("0.0.0.0:9000", _pi.Page.Listen.ToString());
        Assert.True(_pi.Page.Passphrase!.Matches(Regex.Match(printed, "only now: (.*)").Groups[1].Value));
        Assert.False(HotspotSettings.Read(_pi.Config).IsEnabled);
        var hash = _pi.Page.Passphrase.Stored;
        Assert.DoesNotContain("only now", (await _pi.RunAsync("setup", "--hotspot")).Succeeded());
        Assert.Equal((hash, true), (_pi.Page.Passphrase.Stored, HotspotSettings.Read(_pi.Config).IsEnabled));

        (await _pi.RunAsync("setup", "--close")).Succeeded();
        Assert.Equal((false, false), (_pi.Page.NeedsToken, HotspotSettings.Read(_pi.Config).IsEnabled));
        Assert.Equal(Own, File.ReadAllText(_pi.ConfigPath));
    }

    [Fact]
    public async Task NoTwoHotspotsShareAPassword()
    {
        using var other = new InstalledSystem();
        var printed = (await _pi.RunAsync("setup", "--hotspot")).Succeeded();
        (await other.RunAsync("setup", "--hotspot")).Succeeded();

        var password = HotspotSettings.Read(_pi.Config).Password!;
        Assert.Contains(password, printed);
        Assert.NotEqual(password, HotspotSettings.Read(other.Config).Password);
    }

    [Fact]
    public async Task AChosenPassphraseComesFromStandardInput()
    {
        const string Script = "echo \"$1\" | \"$2\" setup --passphrase --root \"$3\"";
        Task<ProcessResult> ChooseAsync(string words) =>
            ProcessResult.RunAsync("sh", "-c", Script, "sh", words, EdgeEmoProgram.Path, _pi.Machine.Root);

        Assert.Contains("8 to 200", (await ChooseAsync("short")).Error);
        Assert.Empty(_pi.Stored);
        Assert.DoesNotContain("my own words", (await ChooseAsync("my own words")).Succeeded());
        Assert.True(_pi.Page.Passphrase!.Matches("my own words"));
    }

    [Fact]
    public async Task ItNeverClaimsWhatAnotherFileOverrules()
    {
        File.WriteAllText(_pi.ConfigPath, "web.listen = '0.0.0.0:8420'");
        Assert.Contains("config.toml, line 1: web.listen opens", (await _pi.RunAsync("setup", "--close")).Error);

        _pi.TakeIn("web.listen = 'off'");
        Assert.Contains("card.toml, line 1: web.listen keeps", (await _pi.RunAsync("setup")).Error);
        Assert.Single(_pi.Stored);
    }
}
