using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Tests.HomeAssistant;

public sealed class HomeAssistantTests
{
    private const string Topic = "homeassistant/device/edgeemo_test/config";

    private static readonly string[] Simulated = ["--source", "sim", "--speed", "40"];

    [Fact]
    public async Task EveryEntityAndBlueprintWorksFromFirstSightThroughACalibrationToAStop()
    {
        using var daemon = await TestDaemon.StartAsync(
            "[calibration]\nlabels = [\"calm\", \"stressed\"]\nrounds = 1\nseconds = 10\nrest_seconds = 2",
            Simulated
        );
        await daemon.WaitForAsync("summary", summary => summary["emotion"] is not null);
        Assert.True(daemon.Probe.On(Topic)[0].IsRetained);
        var components = daemon.Probe.On(Topic)[^1].Json["components"]!;
        Task SendAsync(string key, string payload) =>
            daemon.Probe.PublishAsync((string)components[key]!["command_topic"]!, payload);
        Task UseAsync(string key, string payloadKey) => SendAsync(key, (string)components[key]![payloadKey]!);

        await UseAsync("feel_calm", "payload_press");
        Assert.Equal("calm", (string?)(await daemon.WaitForAsync("response/label"))["data"]!["label"]);
        await UseAsync("calibrate", "payload_press");
        await daemon.WaitForAsync("summary", summary =>
            (string?)summary["trust"] == "unverified" && summary["emotion"] is not null
        );
        Assert.Equal(
            """["calm","stressed"]""",
            daemon.Probe.On(Topic)[^1].Json["components"]!["emotion"]!["options"]!.ToJsonString()
        );

        await UseAsync("recording", "payload_on");
        await daemon.WaitForAsync("recording", recording => (string?)recording["phase"] == "recording");
        var recorded = daemon.Probe.Now;
        await UseAsync("recording", "payload_off");
        await daemon.WaitForAsync("recording", recording => !(bool)recording["on"]!, recorded);
        await SendAsync("pause", "ON");
        await daemon.WaitForAsync("summary", summary => (string?)summary["reason"] == "paused");
        var since = daemon.Probe.Now;
        await SendAsync("pause", "OFF");
        await daemon.WaitForAsync("summary", summary => summary["emotion"] is not null, since);
        await daemon.Process.StopAsync();
        await daemon.Probe.WaitForAsync(TestDaemon.Prefix + "availability", heard => heard.Text == "offline");

        var hub = await PlayAsync(daemon);
        var states = hub["states"]!.AsObject().ToDictionary(entity => entity.Key, entity => Texts(entity.Value));
        List<string> Shown(string key) => [.. states[key].Where(state => state is not ("unknown" or "unavailable"))];
        Assert.All(states.Values, history => Assert.Equal("unavailable", history[^1]));
        Assert.Equal(["uncalibrated", "unverified"], Shown("trust"));
        Assert.Equal(["off", "on", "off"], Shown("pause"));
        Assert.Equal(["off", "on", "off"], Shown("recording"));
        Assert.Equal(["default"], Shown("profile"));
        Assert.Contains("on", Shown("worn"));
        Assert.Contains("unknown", states["emotion"]);
        Assert.Equal(
            ["calm", "done", "idle", "rest", "stressed", "training"],
            Shown("cue").Distinct().Order(StringComparer.Ordinal)
        );
        foreach (
            var key in (string[])["emotion", "valence", "arousal", "happiness", "confidence", "quality", "battery"]
        )
        {
            var sent = daemon
                .Heard("summary")
                .Select(summary => (summary[key] ?? summary[key + "_percent"])?.ToString())
                .OfType<string>()
                .Distinct()
                .ToList();
            Assert.NotEmpty(sent);
            Assert.Equal(sent, Shown(key).Distinct());
        }

        var first = Shown("cue").First(cue => cue is "calm" or "stressed");
        Assert.Equal(
            [
                $"Rest. Next, feel {first}.",
                "Begin.",
                $"Rest. Next, feel {(first == "calm" ? "stressed" : "calm")}.",
                "Begin.",
                "Training. You can move again.",
                "The calibration is saved, but could not be verified.",
            ],
            Texts(hub["speech"]).Select(call => call.Replace("tts.speak ", ""))
        );
        Assert.Matches(@"^light\.turn_on \[\d+, \d+, \d+\]$", Texts(hub["light"])[0]);
        Assert.Equal("light.turn_off", Texts(hub["light"])[^1]);
    }

    [Fact]
    public async Task ButtonsFollowTheProfileAndNoneIsLeftAsAGhostOverARestart()
    {
        using var daemon = await TestDaemon.StartAsync(
            "calibration.labels = [\"angry\", \"müde\", \"眠い\"]",
            Simulated
        );
        await daemon.Probe.WaitForAsync(Topic);
        await daemon.RunAsync("", Simulated);
        await daemon.CalibrateAsync(
            """{"profile":"None","labels":["happy","sad"],"rounds":1,"seconds":6,"rest_seconds":0}"""
        );
        await daemon.WaitForAsync("summary", summary =>
            (string?)summary["trust"] == "unverified" && summary["emotion"] is not null
        );

        var hub = await PlayAsync(daemon);
        Assert.Equal(
            ["feel_happy", "feel_sad"],
            hub["states"]!.AsObject().Select(entity => entity.Key).Where(key => key.Contains("feel")).Order()
        );
        Assert.Equal("None (profile)", Texts(hub["states"]!["profile"])[^1]);
        Assert.Equal("""{"use":"None"}""", (string?)hub["profile_commands"]!["None (profile)"]);
        Assert.Equal("""{"use":"default"}""", (string?)hub["profile_commands"]!["default"]);

        // A word that only a profile knows may be used in a rule.
        await daemon.CalibrateAsync("""{"labels":["flow","chores"],"rounds":1,"seconds":6,"rest_seconds":0}""");
        await daemon.RunAsync("rule = [{ emotion = [\"flow\", \"chores\"], topic = \"busy\" }]", Simulated);
        await daemon.Probe.WaitForAsync("busy", heard => heard.Text == "ON");
    }

    [Fact]
    public async Task DiscoveryIsSentAgainAfterABirthAndANewBrokerAndCanBeCleared()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim", "--speed", "10");
        var first = (await daemon.Probe.WaitForAsync(Topic)).Text;
        async Task<Heard> NextAfterAsync(Func<Task> cause)
        {
            var since = daemon.Probe.Now;
            await cause();
            return await daemon.Probe.WaitForAsync(Topic, since: since);
        }

        Assert.Equal(
            first,
            (await NextAfterAsync(() => daemon.Probe.PublishAsync("homeassistant/status", "online"))).Text
        );
        await daemon.RestartBrokerAsync();
        Assert.Equal(first, (await daemon.Probe.WaitForAsync(Topic, heard => heard.IsRetained)).Text);
        Assert.True(
            await NextAfterAsync(() => daemon.OkAsync("discovery", """{"clear":true}"""))
                is { Text: "", IsRetained: true }
        );
        Assert.True(await NextAfterAsync(() => daemon.OkAsync("discovery")) is { Text.Length: > 0, IsRetained: true });
        Assert.True(
            await NextAfterAsync(() => daemon.RunAsync("home_assistant.enabled = false", Simulated))
                is { Text: "", IsRetained: true }
        );
        Assert.Contains("switched off", await daemon.RefusedAsync("discovery"));
    }

    [Fact]
    public async Task WithoutAHeadsetItsSensorsAreUnavailableAndTheControlsThatAreAllowedStay()
    {
        using var daemon = await TestDaemon.StartAsync(
            "commands.allow = [\"profile\", \"pause\"]",
            "--source",
            Prerequisite.Data("data/dasps/S01.edf"),
            "--speed",
            "200"
        );
        await daemon.WaitForAsync("summary", summary => summary["emotion"] is not null);
        var gone = await daemon.NextAsync("summary", summary => !(bool)summary["headset"]!);
        Assert.Equal(
            """{"headset":false,"emotion":null,"rgb_color":null,"reason":"no_headset","valence":null,"arousal":null,"happiness":null,"""
                + "\"confidence_percent\":null,\"quality_percent\":null,\"battery_percent\":null,\"worn\":false,\"trust\":\"uncalibrated\",\"profile\":\"default\"}",
            gone.ToJsonString()
        );
        var states = (await PlayAsync(daemon))["states"]!.AsObject();
        Assert.Equal(
            "emotion unavailable, valence unavailable, arousal unavailable, happiness unavailable, confidence unavailable, quality unavailable, "
                + "battery unavailable, trust uncalibrated, reason no_headset, worn off, cue idle, profile default, pause off",
            string.Join(", ", states.Select(entity => $"{entity.Key} {Texts(entity.Value)[^1]}"))
        );
    }

    private static List<string> Texts(JsonNode? array) => [.. array!.AsArray().Select(item => (string)item!)];

    private static async Task<JsonNode> PlayAsync(TestDaemon daemon)
    {
        using var folder = new TempFolder();
        var messages = new JsonArray([
            .. daemon
                .Probe.All()
                .Where(heard => heard.Topic != TestDaemon.Prefix + "state")
                .Select(heard => new JsonObject
                {
                    ["topic"] = heard.Topic,
                    ["text"] = heard.Text,
                    ["retained"] = heard.IsRetained,
                }),
        ]);
        var result = await ProcessResult.RunAsync(
            Prerequisite.Python("jinja2", "yaml"),
            Path.Combine(Prerequisite.RepositoryRoot, "tests/EdgeEmo.Tests/HomeAssistant/hub.py"),
            folder.Write("messages.json", messages.ToJsonString()),
            Path.Combine(Prerequisite.RepositoryRoot, "deploy/home-assistant")
        );
        return JsonNode.Parse(result.Succeeded())!;
    }
}
