using System.Text;
using System.Text.RegularExpressions;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Sources;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.Config;

public sealed partial class ConfigTests
{
    private static readonly string Shipped = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "config.toml"));

    [Fact]
    public void TheShippedFileHoldsTheRealDefaults()
    {
        var defaults = SettingsOf("");
        var shipped = SettingsOf(Shipped);
        Assert.Contains(defaults, settings => settings is Live<MqttSettings>);
        Assert.Equal(defaults.Select(ObjectDump.Of), shipped.Select(ObjectDump.Of));
    }

    [Fact]
    public void TheShippedFileShowsEveryKey()
    {
        var config = ConfigFile.Parse(Shipped);
        DaemonHost.Configure(config);
        var shown = KeyOrHeading().Matches(Shipped).SelectMany(match => match.Groups[1].Value.Split('.')).ToHashSet();
        Assert.All(config.KnownPaths, path =>
            Assert.True(shown.Contains(path.Split('.')[^1]), $"config.toml does not show {path}")
        );
    }

    [Theory]
    [InlineData("[mqtt]\n\nbrokr = \"embedded\"", "line 3", "mqtt.broker")]
    [InlineData("devise = \"desk\"", "line 1", "'device'")]
    [InlineData("\n[mqqt]\nbroker = \"embedded\"", "line 2", "'mqtt'")]
    [InlineData("[source]\nrounds = 4", "line 2", "calibration.rounds")]
    [InlineData("[source]\nspeed = \"fast\"", "line 2", "must be a number")]
    [InlineData("[source]\nspeed = nan", "line 2", "must be a number")]
    [InlineData("[source]\nspeed = 1,5", "line 2", "with a point")]
    [InlineData("device = “desk”", "line 1", "curly quotes")]
    [InlineData("device = desk", "line 1", "quotes")]
    [InlineData("device = \"a/b\"", "line 1", "not a valid name")]
    [InlineData("device = \"a\"\nDevice = \"b\"", "line 2", "set twice")]
    [InlineData("[mqtt]\nbroker = 'mqtt://a:b@c'\nbroker = 'embedded'", "line 3", "mqtt.broker is set twice (line 2).")]
    [InlineData("[mqtt]\n[web]\n[mqtt]", "line 3", "mqtt is set twice (line 1).")]
    [InlineData("mqtt = \"embedded\"", "line 1", "[mqtt]")]
    [InlineData("[mqtt]\nbroker = \"http://x\"", "line 2", "mqtt://HOST:PORT")]
    [InlineData("[mqtt]\nlisten = \"0.0.0.0:1883\"", "line 2", "needs a password")]
    [InlineData("[mqtt]\npassword_file = \"absent\"", "line 2", "absent")]
    [InlineData("[method]\nname = \"tangent\"", "line 2", "tangent-knn")]
    [InlineData("[method]\nelectrodes = [\"AF3\", \"XX\"]", "line 2", "'XX'")]
    [InlineData("[calibration]\nlabels = [\"calm\"]", "line 2", "2 to 16 labels")]
    [InlineData("[calibration]\nrounds = 100\nseconds = 300", "line 2", "2 hours")]
    public void AMistakeIsNamedWithItsLine(string text, string line, string remedy)
    {
        var refusal = Assert.Throws<InputException>(() => SettingsOf(text));
        Assert.Contains($"config.toml, {line}:", refusal.Message);
        Assert.Contains(remedy, refusal.Message);
    }

    [Theory]
    [InlineData("[mqtt]\npassword = hunter2")]
    [InlineData("[mqtt]\npassword = [\"hunter2\"]")]
    [InlineData("[mqtt]\nbroker = \"tcp://me:hunter2@host\"")]
    public void NoErrorRepeatsAPassword(string text) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<InputException>(() => SettingsOf(text)).Message);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void AFileAsWindowsSavesItReadsLikeACleanOne(string encoding)
    {
        using var folder = new TempFolder();
        var clean = folder.Write(
            "clean.toml",
            "device = \"büro\"\nstate_dir = \"data/new\"\n"
                + "[calibration]\nask_ratings = true\nlabels = [\"calm\", \"sad\"]\n"
        );
        File.WriteAllText(
            folder.File("saved.toml"),
            "Device = \" büro \"\r\n\r\nSTATE_DIR\u00A0=\u00A0\"data\\new\"\r\n"
                + "[Calibration]\r\n\task_ratings = TRUE\r\nlabels = [\"Calm\", \" SAD\"]",
            Encoding.GetEncoding(encoding)
        );
        Assert.Equal(
            SettingsOf(ConfigFile.Load(clean)).Select(ObjectDump.Of),
            SettingsOf(ConfigFile.Load(folder.File("saved.toml"))).Select(ObjectDump.Of)
        );
        Assert.Equal(folder.File("data/new"), DeviceSettings.Read(ConfigFile.Load(clean)).StateDir);
    }

    [Fact]
    public void AFlagOverridesTheFileAndIsNamedInErrors()
    {
        var config = ConfigFile.Parse("[source]\nspeed = 2");
        config.Override("source.speed", 5.0, "--speed");
        Assert.Equal(5, SourceSettings.Read(config).Speed);
        config.Override("source.speed", -1.0, "--speed");
        Assert.StartsWith("--speed:", Assert.Throws<InputException>(() => SourceSettings.Read(config)).Message);
    }

    [Fact]
    public void EachInstallationHasItsOwnLastingDeviceId()
    {
        static string IdOf(string stateDir) => DeviceSettings.Read(ConfigFile.Parse($"state_dir = \"{stateDir}\"")).Id;
        Assert.Equal(IdOf("/a"), IdOf("/a"));
        Assert.NotEqual(IdOf("/a"), IdOf("/b"));
    }

    [Fact]
    public void AMutatedFileIsReadOrRefusedButNeverCrashes()
    {
        var random = new Random(7);
        var uncommented = CommentedSetting().Replace(Shipped, "$1");
        const string Alphabet = "[]{}=.,\"'\\#\n 0-9eatrue";
        var refused = 0;
        for (var attempt = 0; attempt < 400; attempt++)
        {
            var lines = (attempt % 2 == 0 ? Shipped : uncommented).Split('\n').Where(line => !line.StartsWith('#'));
            var text = new StringBuilder(string.Join('\n', lines));
            for (var edit = 0; edit <= attempt % 3; edit++)
            {
                text[random.Next(text.Length)] = Alphabet[random.Next(Alphabet.Length)];
            }

            var failure = Record.Exception(() => SettingsOf(text.ToString()));
            Assert.True(failure is null or InputException, $"{failure}\n{text}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 399);
    }

    private static List<object> SettingsOf(string text) => SettingsOf(ConfigFile.Parse(text));

    private static List<object> SettingsOf(ConfigTable config) =>
        [
            .. DaemonHost
                .Configure(config, new ServiceCollection())
                .Select(service => service.ImplementationInstance)
                .OfType<object>()
                .Where(instance => instance.GetType().Namespace!.StartsWith("EdgeEmo", StringComparison.Ordinal)),
        ];

    [GeneratedRegex(@"^[# ]*\[*([a-z0-9_.]+)(?: =|\])", RegexOptions.Multiline)]
    private static partial Regex KeyOrHeading();

    [GeneratedRegex(@"^# ([a-z0-9_]+ = |\[)", RegexOptions.Multiline)]
    private static partial Regex CommentedSetting();
}
