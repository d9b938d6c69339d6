using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.HomeAssistant;

public sealed class HomeAssistantTests
{
    private const string Topic = "homeassistant/device/edgeemo_test/config";

    [Fact]
    public async Task EveryEntityAndBlueprintWorksFromFirstSightThroughACalibrationToAStop()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(
            "calibration = { labels = ['calm', 'stressed'], rounds = 1, seconds = 10, rest_seconds = 2 }"
        );
        await daemon.NextAsync("summary", HasEmotion);
        Assert.True(daemon.Probe.On(Topic)[0].IsRetained);
        await UseEveryControlAsync(daemon);
        await daemon.StopAsync();
        await daemon.Probe.WaitForAsync(DaemonRig.Prefix + "availability", message => message.Text == "offline");

        var hub = await PlayAsync(daemon);
        var states = hub["states"]!.AsObject().ToDictionary(entity => entity.Key, entity => entity.Value!.Texts);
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
        string[] sensors = ["emotion", "valence", "arousal", "happiness", "confidence", "quality", "battery"];
        foreach (var key in sensors)
        {
            var values = daemon.Heard("summary").Select(summary => summary[key] ?? summary[key + "_percent"]);
            var sent = values.OfType<JsonNode>().Select(value => value.ToString()).Distinct().ToList();
            Assert.NotEmpty(sent);
            Assert.Equal(sent, Shown(key).Distinct());
        }

        var first = Shown("cue").First(cue => cue is "calm" or "stressed");
        var second = first == "calm" ? "stressed" : "calm";
        Assert.Equal(
            [
                $"Rest. Next, feel {first}.",
                "Begin.",
                $"Rest. Next, feel {second}.",
                "Begin.",
                "Training. You can move again.",
                "The calibration is saved, but could not be verified.",
            ],
            hub["speech"]!.Texts.Select(call => call.Replace("tts.speak ", ""))
        );
        var lightCalls = hub["light"]!.Texts;
        Assert.Matches(@"^light\.turn_on \[\d+, \d+, \d+\]$", lightCalls[0]);
        Assert.Equal("light.turn_off", lightCalls[^1]);
    }

    [Fact]
    public async Task TheBlueprintAsksOnThePhoneAndItsAnswerIsStored()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(
            "recording = { start = 'boot', min_free_mb = 1 }\n"
                + "sampling = { every_minutes = 0.2, seconds = 5, answer_minutes = 0.5 }"
        );
        foreach (var (id, isReminded) in new[] { (1, false), (1, true), (2, false) })
        {
            await daemon.PassAsync(seconds: 16);
            await daemon.WaitForAsync("question", now => (int?)now["id"] == id && (bool)now["reminded"]! == isReminded);
        }

        var phone = (await PlayAsync(daemon))["phone"]!;
        const string Clear = "clear_notification";
        Assert.Equal(
            ["How did you feel?", "Reminder: how did you feel?", Clear, Clear, "How did you feel?"],
            phone["shown"]!.Texts
        );
        Assert.Equal(["That question has ended."], phone["late"]!.Texts);
        Assert.Equal(["No."], phone["refused"]!.Texts);

        await daemon.Probe.PublishAsync((string)phone["topic"]!, (string)phone["payload"]!);
        var reply = await daemon.WaitForAsync("response/answer");
        Assert.Equal((2, true), ((int?)reply["data"]?["id"], reply["transaction"] is not null));
        Assert.Contains(",8,2,question,", File.ReadAllText(Path.Combine(daemon.StateDir, "recordings/trials.csv")));
    }

    [Fact]
    public async Task ButtonsFollowTheProfileAndNoneIsLeftAsAGhostOverARestart()
    {
        using var broker = await Mosquitto.StartNewAsync();
        await using var daemon = new HostedDaemon(broker);
        await daemon.RunAsync("calibration.labels = ['angry', 'müde', '眠い']");
        await daemon.NextOnAsync(Topic);

        await daemon.RunAfterKillAsync();
        await daemon.CalibrateAsync(
            """{"profile":"None","labels":["happy","sad"],"rounds":1,"seconds":6,"rest_seconds":0}"""
        );
        await daemon.NextAsync("summary", IsCalibrated);

        var hub = await PlayAsync(daemon);
        Assert.Equal(["feel_happy", "feel_sad"], hub["states"]!.Keys.Where(key => key.Contains("feel")).Order());
        Assert.Equal("None (profile)", hub["states"]!["profile"]!.Texts[^1]);
        Assert.Equal("""{"use":"None"}""", (string?)hub["profile_commands"]!["None (profile)"]);
        Assert.Equal("None (profile)", hub["states"]!["wearer"]!.Texts[^1]);
        Assert.Equal("""{"name":"None"}""", (string?)hub["wearer_commands"]!["None (profile)"]);
        Assert.Equal("""{"guest":true}""", (string?)hub["wearer_commands"]!["A guest"]);
        Assert.Equal("""{"use":"default"}""", (string?)hub["profile_commands"]!["default"]);
    }

    [Fact]
    public async Task AWordThatOnlyAProfileKnowsMayBeUsedInARule()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync("""{"labels":["flow","chores"],"rounds":1,"seconds":6,"rest_seconds":0}""");
        await daemon.RunAfterKillAsync("rule = [{ emotion = ['flow', 'chores'], topic = 'busy' }]");
        await daemon.NextOnAsync("busy", message => message.Text == "ON");
    }

    [Fact]
    public async Task DiscoveryIsSentAgainAfterABirthAndANewBrokerAndCanBeCleared()
    {
        using var broker = await Mosquitto.StartNewAsync();
        await using var daemon = new HostedDaemon(broker);
        async Task<Heard> NextAfterAsync(Func<Task> cause)
        {
            var since = daemon.Probe.Now;
            await cause();
            return await daemon.NextOnAsync(Topic, since: since);
        }

        async Task RestartBrokerAsync()
        {
            broker.Stop();
            await broker.StartAsync();
            await daemon.Probe.JoinAsync(broker.Port);
            var since = daemon.Probe.Now;
            await daemon.RetryBrokerAsync();
            await daemon.WaitForAsync("status", since: since);
        }

        var first = await NextAfterAsync(() => daemon.RunAsync());
        var afterBirth = await NextAfterAsync(() => daemon.Probe.PublishAsync("homeassistant/status", "online"));
        Assert.Equal(first.Text, afterBirth.Text);
        var onNewBroker = await NextAfterAsync(RestartBrokerAsync);
        Assert.Equal((first.Text, true), (onNewBroker.Text, onNewBroker.IsRetained));

        var cleared = await NextAfterAsync(() => daemon.OkAsync("discovery", """{"clear":true}"""));
        Assert.Equal(("", true), (cleared.Text, cleared.IsRetained));
        var restored = await NextAfterAsync(() => daemon.OkAsync("discovery"));
        Assert.Equal((first.Text, true), (restored.Text, restored.IsRetained));
        var switchedOff = await NextAfterAsync(() => daemon.RunAfterKillAsync("home_assistant.enabled = false"));
        Assert.Equal(("", true), (switchedOff.Text, switchedOff.IsRetained));
        Assert.Contains("switched off", await daemon.RefusedAsync("discovery"));
    }

    [Fact]
    public async Task WithoutAHeadsetItsSensorsAreUnavailableAndTheControlsThatAreAllowedStay()
    {
        await using var daemon = new HostedDaemon { Source = Prerequisite.Data("data/dasps/S01.edf") };
        await daemon.RunAsync("commands.allow = ['profile', 'pause']\nsource.speed = 10");
        await daemon.NextAsync("summary", HasEmotion);
        var gone = await daemon.NextAsync("summary", summary => !(bool)summary["headset"]!);
        const string Expected = """
            {"headset":false,"emotion":null,"rgb_color":null,"reason":"no_headset","valence":null,"arousal":null,
            "happiness":null,"confidence_percent":null,"quality_percent":null,"battery_percent":null,"worn":false,
            "trust":"uncalibrated","profile":"default","wearer":"default","match":null,"figures":{"cause":null,
            "alpha_asymmetry":null,"eyes":null,"blinks":null,"muscle":null,"motion":null}}
            """;
        Assert.Equal(Expected.ReplaceLineEndings(""), gone.ToJsonString());

        var states = (await PlayAsync(daemon))["states"]!.AsObject();
        Assert.Equal(
            "emotion unavailable, valence unavailable, arousal unavailable, happiness unavailable, "
                + "confidence unavailable, quality unavailable, battery unavailable, "
                + "trust uncalibrated, match unknown, "
                + "reason no_headset, worn off, cue idle, question off, cause unknown, alpha_asymmetry unknown, "
                + "eyes unknown, blinks unknown, muscle unknown, motion unknown, profile default, pause off",
            string.Join(", ", states.Select(entity => $"{entity.Key} {entity.Value!.Texts[^1]}"))
        );
    }

    private static bool IsCalibrated(JsonNode summary) => summary.Trust == "unverified" && HasEmotion(summary);

    /// <summary>Sends what the discovery tells Home Assistant to send.</summary>
    private static async Task UseEveryControlAsync(HostedDaemon daemon)
    {
        JsonNode Component(string key) => daemon.Probe.Last(Topic)!.Json["components"]![key]!;
        Task SendAsync(string key, string payload) =>
            daemon.Probe.PublishAsync((string)Component(key)["command_topic"]!, payload);
        Task UseAsync(string key, string payloadKey) => SendAsync(key, (string)Component(key)[payloadKey]!);

        await UseAsync("feel_calm", "payload_press");
        var labelled = await daemon.WaitForAsync("response/label");
        Assert.Equal("calm", (string?)labelled["data"]!["label"]);
        await UseAsync("calibrate", "payload_press");
        await daemon.WaitForAsync("response/calibrate");
        await daemon.NextAsync("summary", IsCalibrated);
        Assert.Equal(["calm", "stressed"], Component("emotion")["options"]!.Texts);

        await UseAsync("recording", "payload_on");
        await daemon.NextAsync("recording", recording => recording.Phase == "recording", since: 0);
        var since = daemon.Probe.Now;
        await UseAsync("recording", "payload_off");
        await daemon.WaitForAsync("recording", recording => !(bool)recording["on"]!, since);

        await SendAsync("pause", "ON");
        await daemon.NextAsync("summary", summary => summary.Reason == "paused", since: 0);
        await SendAsync("pause", "OFF");
        await daemon.NextAsync("summary", HasEmotion);
    }

    /// <summary>What Home Assistant would have made of everything that the probe has heard.</summary>
    private static async Task<JsonNode> PlayAsync(HostedDaemon daemon)
    {
        var messages = new JsonArray();
        foreach (var message in daemon.Probe.All().Where(message => message.Topic != DaemonRig.Prefix + "state"))
        {
            messages.Add(
                new JsonObject
                {
                    ["topic"] = message.Topic,
                    ["text"] = message.Text,
                    ["retained"] = message.IsRetained,
                }
            );
        }

        using var folder = new TempFolder();
        var result = await ProcessResult.RunAsync(
            Prerequisite.Python("jinja2", "yaml"),
            "-B",
            Path.Combine(Prerequisite.RepositoryRoot, "tests/EdgeEmo.Tests/HomeAssistant/hub.py"),
            folder.Write("messages.json", messages.ToJsonString()),
            Path.Combine(Prerequisite.RepositoryRoot, "deploy/home-assistant")
        );
        return result.Json();
    }
}
