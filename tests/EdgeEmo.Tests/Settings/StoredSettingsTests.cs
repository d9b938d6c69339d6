using System.Text;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Settings;

namespace EdgeEmo.Tests.Settings;

/// <summary>The layers, the store and the guards.</summary>
public sealed class StoredSettingsTests
{
    [Fact]
    public async Task AValueLiesOverTheFileOutlastsAKillAndCanBeReset()
    {
        const string Config = "[light]\nbrightness = 0.8\ngamma = 2.2\n[pins]\ncalm = 17";
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(Config);
        var before = await daemon.SettingsAsync();
        Assert.Equal("0.8 file", before.Setting("light.brightness"));
        Assert.Equal("config.toml, line 2", (string?)before["settings"]!["light.brightness"]!["origin"]);
        Assert.Equal("2.2 default", before.Setting("light.gamma"));
        Assert.Equal("\"#2ec4a6\" default", before.Setting("palette.calm"));
        Assert.False(File.Exists(daemon.SettingsPath));

        await daemon.SetAsync(""" " Light.Brightness ":0.3, "pins.calm":null, "pins.sad":17 """);
        await daemon.RunAfterKillAsync(Config);
        var after = await daemon.SettingsAsync();
        Assert.Equal("0.3 page", after.Setting("light.brightness"));
        Assert.Equal("null page", after.Setting("pins.calm"));
        Assert.Equal("17 page", after.Setting("pins.sad"));

        var reset = await daemon.SettingsAsync("""{"reset":["light.brightness","pins"]}""");
        Assert.Equal(before.ToJsonString(), reset.ToJsonString());
    }

    [Fact]
    public async Task AFlagWinsOverThePage()
    {
        using var broker = await TestBroker.StartNewAsync();
        await using var daemon = new HostedDaemon(broker) { ServesPage = true };
        daemon.Store("settings.json", """{"set":{"mqtt.broker":"embedded"}}"""u8.ToArray());
        await daemon.RunAsync();
        Assert.Equal($"\"{broker.Url}\" flag", (await daemon.SettingsAsync()).Setting("mqtt.broker"));
        var refusal = await daemon.AskSettingsAsync("""{"set":{"mqtt.broker":"embedded"}}""");
        Assert.Equal("mqtt.broker is set by the test rig, which wins over the page.", (string?)refusal["error"]);
    }

    [Fact]
    public async Task ABadValueIsRefusedAtItsFieldAndChangesNothing()
    {
        (string Values, string Field, string Cause)[] cases =
        [
            (""" "light.brightness":7 """, "light.brightness", "from 0.01 to 1"),
            (""" "light.brightness":"0.5" """, "light.brightness", "must be a number"),
            (""" "light.brightness":1e999 """, "light.brightness", "must be a number"),
            (""" "light.brightnes":1 """, "light.brightnes", "Did you mean 'light.brightness'?"),
            (""" "palette.calm":"\ud800" """, "palette.calm", "not valid UTF-8"),
            (""" "palette.calm":"greenish" """, "palette.calm", "greenish"),
            (""" "palette.a/b":"#ffffff" """, "palette.a/b", "a/b"),
            (""" "strip.leds":8 """, "strip.type", "is missing"),
            (""" "strip.spi":"../../dev/null" """, "strip.spi", "spidev"),
            (""" "pins.calm":26 """, "pins.calm", "button.pin (config.toml, line 1) already uses"),
            (""" "lamp":[{"type":"wled","topic":"a"},{"type":"wled","topic":"a/#"}] """, "lamp.2.topic", "not a topic"),
            (""" "lamp":[{"type":"wled","topik":"a"}] """, "lamp.1.topik", "lamp.topic"),
            (""" "lamp":[null] """, "lamp", "list of tables"),
            (""" "rule":[{"valence":[1,0],"pin":5}] """, "rule.1.valence", "low to high"),
            (""" "sampling.every_minutes":0.1 """, "sampling.every_minutes", "shorter than the 30 s"),
            (""" "recording.min_free_mb":999999999 """, "recording.min_free_mb", "nothing could be recorded"),
            (""" "mqtt.broker":"http://127.0.0.1" """, "mqtt.broker", "mqtt://HOST:PORT"),
            (""" "mqtt.broker":"mqtt://me:hunter2@127.0.0.1:1" """, "mqtt.broker", "their own fields"),
        ];
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("button.pin = 26");
        var before = await daemon.SetAsync(""" "light.gamma":2 """);
        var stored = File.ReadAllText(daemon.SettingsPath);
        foreach (var (values, field, cause) in cases)
        {
            await daemon.PassAsync(seconds: 1);
            var refusal = await daemon.AskSettingsAsync("{\"set\":{\"light.fade_s\":3," + values + "}}");
            Assert.Contains(cause, (string?)refusal["error"]);
            Assert.Equal(field, (string?)refusal["field"]);
        }

        Assert.Equal(before.ToJsonString(), (await daemon.SettingsAsync()).ToJsonString());
        Assert.Equal(stored, File.ReadAllText(daemon.SettingsPath));
    }

    [Fact]
    public async Task NoPathListenAddressOrPermissionCanBeSet()
    {
        string[] keys =
        [
            "state_dir",
            "device",
            "source.from",
            "mqtt",
            "mqtt.listen",
            "mqtt.password_file",
            "mqtt.ca_file",
            "web.listen",
            "web.hosts",
            "web.media_dir",
            "recording.folder",
            "recording",
            "commands.allow",
            "gpio.chip",
        ];
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        var listed = (await daemon.SettingsAsync())["settings"]!.Keys;
        foreach (var key in keys)
        {
            var refusal = await daemon.AskSettingsAsync($$$"""{"set":{"{{{key}}}":"x"}}""");
            Assert.Contains("is not a setting that the page can change", (string?)refusal["error"]);
            Assert.DoesNotContain(key, listed);
        }
    }

    [Fact]
    public async Task ItNeedsTheTokenOnLoopbackTooAndIsNeverTakenOverMqtt()
    {
        const string Request = """{"set":{"light.brightness":0.3}}""";
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        Assert.Equal(401, await daemon.Page.PostAsync("request/settings", "{}").StatusAsync());
        Assert.Equal(
            401,
            await daemon.Page.PostAsync("request/SETTINGS", Request, "Authorization: Bearer x").StatusAsync()
        );
        Assert.Contains("never taken over MQTT", await daemon.RefusedAsync("Settings", Request));
        Assert.False(File.Exists(daemon.SettingsPath));

        using var opened = await daemon.Page.GetAsync($"?token={daemon.Token}");
        var cookie = opened.Headers.GetValues("Set-Cookie").Single().Split(';')[0];
        Assert.Contains(
            "\"ok\"",
            await daemon.Page.PostAsync("request/settings", Request, $"Cookie: {cookie}").TextAsync()
        );

        await daemon.RunAsync("commands.allow = ['mark']");
        Assert.Contains("commands.allow", (string?)(await daemon.AskSettingsAsync())["error"]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\0\0\0\0")]
    [InlineData("""{"set":{"mqtt.password":"hunter2""")]
    [InlineData("""{"set":[1]}""")]
    [InlineData("[]")]
    public async Task ADamagedFileIsReportedAndKeptAndDoesNotStopTheStart(string content)
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        daemon.Store("settings.json", Encoding.UTF8.GetBytes(content));
        await daemon.RunAsync();
        await daemon.NextAsync("health", health => health.Problem("settings") is not null, since: 0);
        Assert.Contains("settings.json are not in use", (string?)(await daemon.SettingsAsync())["damage"]);
        Assert.DoesNotContain("hunter2", daemon.Log.Text);

        var since = daemon.Probe.Now;
        Assert.Null((await daemon.SetAsync(""" "light.gamma":2 """))["damage"]);
        await daemon.NextAsync("health", health => health.Problem("settings") is null, since);
        Assert.Equal(content, File.ReadAllText(daemon.SettingsPath + ".damaged"));
    }

    [Fact]
    public async Task AStoredValueThatHasBecomeWrongWaitsWhileTheRestHolds()
    {
        const string Stored = """
            {"set":{"button.pin":17,"light.gamma":99,"web.listen":"off","strip.type":"ws2812","light.fade_s":2,
            "strip.leds":8}}
            """;
        await using var daemon = new HostedDaemon { ServesPage = true };
        daemon.Store("settings.json", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Stored)]);
        await daemon.RunAsync("pins.calm = 17");
        var listing = await daemon.SetAsync(""" "light.brightness":0.3 """);
        Assert.Equal(["button.pin", "light.gamma", "web.listen"], listing["ignored"]!.Keys.Order());
        Assert.Equal(("2 page", "8 page"), (listing.Setting("light.fade_s"), listing.Setting("strip.leds")));
        await daemon.NextAsync(
            "health",
            health => health.Problem("settings")?.Contains("button.pin") == true,
            since: 0
        );

        listing = await daemon.SettingsAsync("""{"set":{"pins.calm":5},"reset":["light.gamma","web.listen"]}""");
        Assert.Empty(listing["ignored"]!.Keys);
        Assert.Equal("17 page", listing.Setting("button.pin"));
    }

    [Fact]
    public void NoMutatedFileKeepsTheConfigurationFromBeingReadOrListed()
    {
        const string Stored = """
            {"set":{"mqtt.broker":"mqtts://[::1]:88","mqtt.password":"x","palette.calm":"#123","pins.sad":4,
            "lamp":[{"type":"wled","topic":"a"}],"rule":[{"emotion":["sad"],"valence":[0,1],"pin":5}],
            "strip.type":"ws2812","strip.leds":8,"sampling.every_minutes":[2,4]},"password_is_for":"mqtts://[::1]:88"}
            """;
        const string Alphabet = "[]{}:.,\"\\#@/ 0-9eu";
        using var folder = new TempFolder();
        var written = ConfigFile.Parse($"state_dir = '{folder.Path}'");
        var random = new Random(7);
        var partlyUsed = 0;
        for (var attempt = 0; attempt < 500; attempt++)
        {
            var text = new StringBuilder(Stored);
            text[random.Next(text.Length)] = Alphabet[random.Next(Alphabet.Length)];
            folder.Write("settings.json", text.ToString());
            var inForce = DaemonHost.LoadSettings(written);
            var broker = inForce.Check(inForce.ToConfig()).Get<MqttSettings>();
            Assert.NotEmpty(Wire.Bytes(new SettingsListing(inForce, broker).ToReply(tried: null)));
            partlyUsed += inForce.Ignored.Count > 0 ? 1 : 0;
        }

        Assert.InRange(partlyUsed, 100, 499);
    }

    [Fact]
    public async Task AStoreThatFailsChangesNothing()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync();
        await daemon.SetAsync(""" "light.gamma":2 """);
        Directory.CreateDirectory(Path.Combine(daemon.StateDir, ".settings.json.new"));
        var refusal = await daemon.AskSettingsAsync("""{"set":{"light.gamma":3}}""");
        Assert.Contains("cannot be stored", (string?)refusal["error"]);
        Assert.Equal("2 page", (await daemon.SettingsAsync()).Setting("light.gamma"));
    }

    [Fact]
    public async Task DoctorAndTheOtherCommandsSeeWhatThePageHasSet()
    {
        using var broker = await TestBroker.StartNewAsync();
        using var probe = await MqttProbe.ConnectAsync(broker.Port);
        using var folder = new TempFolder();
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.LaunchAsync("");
        await daemon.SetAsync(
            $""" "mqtt.broker":"{broker.Url}","strip.type":"ws2812","strip.leds":8,"strip.spi":"spidev9.9" """
        );
        await probe.WaitForAsync(DaemonRig.Prefix + "availability");

        string[] flags = ["--config", folder.Write("config.toml", "device = 'test'"), "--state-dir", daemon.StateDir];
        var doctor = await EdgeEmoProgram.RunAsync(["doctor", "--source", "sim", "--web", "off", .. flags]);
        Assert.Matches("ok +settings .*mqtt.broker, strip.type", doctor.Output);
        Assert.Matches($"ok +broker .*{broker.Url}", doctor.Output);
        Assert.Matches("fault +spi .*spidev9.9", doctor.Output);
        Assert.Contains("\"paused\":true", (await EdgeEmoProgram.RunAsync(["send", "pause", .. flags])).Succeeded());
        Assert.Contains("Calibrate first", (await EdgeEmoProgram.RunAsync(["checkin", .. flags])).Error);
    }
}
