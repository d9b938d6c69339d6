using System.Runtime.Versioning;
using System.Text;
using System.Xml.Linq;
using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.Installing;

[SupportedOSPlatform("linux")]
public sealed class CardTests : IDisposable
{
    private const string Card = """
        # Für die Küche
        passphrase = "grüne secret words"
        [mqtt]
        broker = "mqtt://broker.example"
        password = 'broker\secret "1"'
        [hotspot]
        enabled = true
        password = "hotspot secret"
        """;

    private readonly InstalledSystem _pi = new();

    public void Dispose() => _pi.Dispose();

    [Theory]
    [InlineData("utf-8", false, "edgeemo.toml")]
    [InlineData("utf-8", true, "EDGEEMO.TOML")]
    [InlineData("utf-16", true, "edgeemo.toml.txt")]
    [InlineData("utf-16BE", true, "EdgeEmo.toml")]
    [InlineData("windows-1252", false, "edgeemo.txt")]
    public void HoweverNotepadSavedItItIsTakenInAndLosesItsSecrets(string encodingName, bool hasMark, string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName)
            ?? Encoding.GetEncoding(encodingName);
        var path = _pi.Machine.PathOf($"/boot/firmware/{name}");
        File.WriteAllBytes(path, encoding.GetBytes((hasMark ? "\uFEFF" : "") + Card.ReplaceLineEndings("\r\n")));
        using var oldSectors = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

        Assert.Null(_pi.TakeIn().Problem);

        Assert.Equal("0.0.0.0:8420", _pi.Page.Listen.ToString());
        Assert.True(_pi.Page.Passphrase!.Matches("grüne secret words"));
        Assert.Equal(("broker.example", "broker\\secret \"1\""), (_pi.Broker.Host, _pi.Broker.Password));
        Assert.Equal("hotspot secret", HotspotSettings.Read(_pi.Config).Password);
        Assert.StartsWith("# Für die Küche\r\n", File.ReadAllText(path));
        Assert.DoesNotContain("secret", File.ReadAllText(path));
        Assert.Equal("", new StreamReader(oldSectors).ReadToEnd().Trim('\0'));
    }

    [Fact]
    public void SecretsAreKeptFromOtherUsersAndOutlastLaterEdits()
    {
        _pi.TakeIn(Card + "\n[light]\nbrightness = 0.2");
        string WhoReads(string secret) =>
            $"{File.GetUnixFileMode(_pi.Stored.Single(path => File.ReadAllText(path).Contains(secret)))}";
        Assert.Equal("UserWrite, UserRead", WhoReads("hotspot secret"));
        Assert.Equal("GroupRead, UserWrite, UserRead", WhoReads("secret \\u0022"));
        Assert.DoesNotContain(_pi.Stored, path => File.ReadAllText(path).Contains("secret words"));

        var outcome = _pi.TakeIn(File.ReadAllText(_pi.CardPath).Replace("brightness = 0.2", ""));

        Assert.Contains("http://10.42.0.1:8420/", outcome.Text);
        Assert.Equal(0.5, _pi.Config.Table("light").Number("brightness", 0, 1));
        Assert.NotNull(_pi.Broker.Password);
    }

    [Theory]
    [InlineData("mqtt.password = \"se\\u0063ret#1\" # was secret#0")]
    [InlineData("MQTT = { username = 'me', \"Password\" = 'secret#1' }")]
    [InlineData("[mqtt]\n  # password = \"secret#0\"\n\u00A0password\u00A0= \"\"\"\nsecret#1\"\"\"")]
    [InlineData("[mqtt]\nbroker = 'mqtt://me:secret%231@broker.example:1884'")]
    public void APasswordIsRemovedHoweverItIsWritten(string text)
    {
        Assert.Null(_pi.TakeIn(text).Problem);
        Assert.Equal("secret#1", _pi.Broker.Password);
        Assert.DoesNotContain("ret", File.ReadAllText(_pi.CardPath));
        Assert.False(_pi.Page.NeedsToken);
    }

    [Theory]
    [InlineData("passphrase = my secret words", "line 1: this is not valid TOML")]
    [InlineData("passphrase = “my secret words”", "curly quotes")]
    [InlineData("passphrase = 'secret'", "8 to 200 characters")]
    [InlineData("pasphrase = 'my secret words'", "line 1: 'pasphrase' is not a setting")]
    [InlineData("mqtt.password = '''\nsecret'''\nlight.brightness = 2", "line 3: light.brightness")]
    [InlineData("[light]\npassphrase = 'my secret words'", "Did you mean 'passphrase'")]
    [InlineData("password = 'my secret words'", "'password' is not a setting")]
    [InlineData("state_dir = '/nowhere'", "only config.toml may name a file")]
    [InlineData("source.from = '/etc/passwd'", "only config.toml may name a file")]
    [InlineData("mqtt.listen = '192.0.2.1:1883'", "0.0.0.0 or 127.0.0.1")]
    [InlineData("mqtt.listen = '0.0.0.0:1883'", "Add a line below it: password")]
    [InlineData("web.listen = '0.0.0.0:80'", "from 1024 up")]
    [InlineData("hotspot.enabled = true", "a password of your own")]
    [InlineData("hotspot = { enabled = true, password = 'secret' }", "8 to 63 characters")]
    [InlineData("hotspot = { enabled = true, password = 'long secret' }", "a page that a phone can open")]
    public void ABadFileChangesNothingAndSaysWhyWithoutItsSecrets(string text, string cause)
    {
        _pi.TakeIn("device = 'earlier'");

        var outcome = _pi.TakeIn(text);

        Assert.Contains(cause, outcome.Problem);
        Assert.Contains(_pi.CardPath, outcome.Problem);
        Assert.DoesNotContain("secret", outcome.Text);
        Assert.Equal(text, File.ReadAllText(_pi.CardPath));
        Assert.Equal("device = 'earlier'\n", File.ReadAllText(Assert.Single(_pi.Stored)));
    }

    [Fact]
    public void OfTwoFilesNeitherIsGuessed()
    {
        File.WriteAllText(_pi.CardPath + ".txt", "device = 'one'");
        Assert.Contains("Keep one", _pi.TakeIn("device = 'other'").Problem);
    }

    [Fact]
    public async Task TheCommandAnswersOnTheCardAndOnThePageAndTellsAvahi()
    {
        File.WriteAllText(_pi.CardPath, "[web]\nlisten = 9000");
        Assert.Equal(2, (await _pi.RunAsync("card")).ExitCode);
        Assert.Contains("line 2: web.listen", _pi.Machine.Read("/boot/firmware/edgeemo-status.txt"));
        Assert.Empty(_pi.Machine.List("/etc/avahi/services"));
        await using var daemon = new HostedDaemon { Replace = services => services.AddSingleton(_pi.Machine) };
        await daemon.RunAsync();
        await daemon.WaitForAsync("health", health => $"{health["problems"]!["card"]}".Contains("line 2: web.listen"));

        File.WriteAllText(_pi.CardPath, "[web]\nlisten = '0.0.0.0:9000'\npassphrase = 'my secret words'");
        (await _pi.RunAsync("card")).Succeeded();
        Assert.Contains(".local:9000/", _pi.Machine.Read("/boot/firmware/edgeemo-status.txt"));
        Assert.Empty(_pi.Machine.List("/run/edgeemo-card"));
        var announced = XDocument.Parse(_pi.Machine.Read("/etc/avahi/services/edgeemo.service")!);
        Assert.Equal("9000", announced.Descendants("port").Single().Value);
    }
}
