using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>
/// Takes the real program once through each action, topic and stream. Trimming and generated JSON can fail only there.
/// What the answers mean is tested on a hosted daemon.
/// </summary>
public sealed class RealProgramTests
{
    private const string Brief = """{"labels":["happy","sad"],"rounds":2,"seconds":12,"rest_seconds":0}""";

    private static readonly string[] Simulated = ["--source", "sim", "--speed", "40"];

    [Fact]
    public async Task EveryActionIsCarriedOutAndEveryTopicIsPublished()
    {
        using var daemon = new TestDaemon { ServesPage = true };
        await daemon.RunAsync("recording.min_free_mb = 1\nsampling = { every_minutes = 0.2, seconds = 5 }", Simulated);
        await RecordAsync(daemon);
        await CalibrateAsync(daemon);
        Assert.Equal("anna", (string?)(await daemon.OkAsync("wearer", """{"name":"anna"}"""))["wearer"]);
        Assert.False((bool)(await daemon.OkAsync("discovery"))["cleared"]!);
        var phoneTime = $$"""{"time":"{{DateTimeOffset.UtcNow:O}}"}""";
        Assert.NotEqual("unsynchronised", (string?)(await daemon.OkAsync("clock", phoneTime))["source"]);
        await daemon.SetAsync(""" "rule":[{"valence":[0,1],"topic":"fan"}],"light.fade_s":2 """);
        Assert.True((bool)(await daemon.SettingsAsync("""{"try":"broker"}"""))["tried"]!["worked"]!);
        Assert.True((bool)(await daemon.OkAsync("pause"))["paused"]!);

        var setup = await FirstEventAsync(daemon.Page, "events", "setup");
        Assert.IsType<JsonArray>(await FirstEventAsync(daemon.Page, "events", "history"));
        Assert.True((bool)(await FirstEventAsync(daemon.Page, "events", "status"))["paused"]!);

        // This start follows a kill.
        await daemon.RunAsync("", Simulated);
        Assert.Equal("anna", (string?)(await daemon.OkAsync("wearer"))["wearer"]);
        Assert.Equal("paused", (await daemon.NextAsync("state")).Reason);
        Assert.Equal("2 page", (await daemon.SettingsAsync()).Setting("light.fade_s"));
        Assert.False((bool)(await daemon.OkAsync("resume"))["paused"]!);
        Assert.Equal(14, (await FirstEventAsync(daemon.Page, "signal", "signal"))["channels"]!.AsArray().Count);

        // So a new action fails this test until it has its turn above.
        Assert.All(setup["actions"]!.Texts, action =>
            Assert.Contains(daemon.Heard($"response/{action}"), reply => (string?)reply["status"] == "ok")
        );
        var topics = "availability state emotion headset calibration status health recording question summary".Split(
            ' '
        );
        Assert.All(topics, topic => Assert.NotEmpty(daemon.Probe.On(DaemonRig.Prefix + topic)));
        Assert.NotEmpty(daemon.Probe.On("homeassistant/device/edgeemo_test/config"));

        // A browser that reads nothing does not hold up the stop.
        using var stuck = await daemon.Page.ConnectAsync("signal");
        Assert.Equal(1, await stuck.ReceiveAsync(new byte[1]).WaitAsync(Wait.Deadline));
        Assert.Equal(0, await daemon.Process.StopAsync());
    }

    [Fact]
    public async Task EveryMethodIsTrainedReadBackAndRun()
    {
        using var daemon = new TestDaemon();
        await daemon.RunAsync("recording.min_free_mb = 1", Simulated);
        Assert.Equal("done", (await daemon.CalibrateAsync(Brief)).Phase);
        foreach (var method in PublishedMethodTests.Methods)
        {
            await daemon.OkAsync("train", $$"""{"method":"{{method}}"}""");
            await daemon.OkAsync("train", """{"method":"tangent-knn"}""");
            Assert.Equal(method, (await daemon.OkAsync("profile", """{"rollback":true}""")).Method);
            await daemon.NextAsync("state", state => state.Method == method && HasEmotion(state));
        }

        // The stop comes after a calibration and a recording.
        await daemon.OkAsync("record");
        await daemon.WaitForAsync("recording", recording => recording["file"] is not null);
        await daemon.OkAsync("record", """{"on":false}""");
        Assert.Equal(0, await daemon.Process.StopAsync());
    }

    [Fact]
    public async Task RulesAndLampsSendTheirCommandsAndAreOffAfterSigterm()
    {
        const string Config = """
            rule = [{ arousal = [-1, 1], topic = "fan" }]
            lamp = [{ type = "wled", topic = "wled" }, { type = "zigbee2mqtt", topic = "bulb" }]
            """;
        using var broker = await TestBroker.StartNewAsync();
        using var daemon = new TestDaemon(broker);
        await daemon.RunAsync(Config, Simulated);
        await daemon.Probe.WaitForAsync("fan", message => message.Text == "ON");
        await daemon.Probe.WaitForAsync("wled/api", message => (bool)message.Json["on"]!);
        await daemon.Probe.WaitForAsync("bulb/set", message => (string?)message.Json["state"] == "ON");

        Assert.Equal(0, await daemon.Process.StopAsync());
        await daemon.Probe.WaitForAsync(DaemonRig.Prefix + "availability", message => message.Text == "offline");
        Assert.Equal("OFF", daemon.Probe.Last("fan")!.Text);
        Assert.False((bool)daemon.Probe.Last("wled/api")!.Json["on"]!);
        Assert.Equal("OFF", (string?)daemon.Probe.Last("bulb/set")!.Json["state"]);
    }

    [Fact]
    public async Task TheLibrariesForHardwareLoadAndFindNone()
    {
        using var daemon = new TestDaemon();
        await daemon.RunAsync(Outputs.OutputsOverMqttTests.MissingHardware, "--serial", "NO-SUCH-DONGLE");
        await daemon.WaitForAsync("headset", headset => (string?)headset["connection"] == "no_dongle");
        var health = await daemon.WaitForAsync("health", health => health["problems"]!.Keys.Count() >= 4);
        Assert.Equal(["button", "pins", "pwm_led", "strip"], health["problems"]!.Keys);
    }

    [Fact]
    public async Task ACaptureIsDecrypted()
    {
        var capture = Prerequisite.Data("data/captures/epocx-128hz-motion.hex");
        using var daemon = new TestDaemon();
        await daemon.RunAsync("", "--source", capture, "--serial", "UD20221202006756", "--speed", "0");
        var headset = await daemon.WaitForAsync("headset", headset => headset.Message == "The recording has ended.");
        Assert.Equal(("EPOC X", 97), ((string?)headset["model"], (int?)headset["battery"]));
    }

    private static async Task RecordAsync(TestDaemon daemon)
    {
        await daemon.OkAsync("record", """{"subject":"P01"}""");
        var question = await daemon.WaitForAsync("question", question => question["id"] is not null);
        var answer = await daemon.OkAsync("answer", """{"valence":9,"arousal":1}""");
        Assert.Equal((int)question["id"]!, (int?)answer["id"]);
        Assert.Equal("door", (string?)(await daemon.OkAsync("mark", """{"text":"door"}"""))["text"]);
        Assert.Equal("off", (await daemon.OkAsync("record", """{"on":false}""")).Phase);
        Assert.Equal(1, (int?)(await daemon.OkAsync("recordings"))["count"]);
        Assert.Contains(",9,1", await daemon.Page.GetAsync("recordings/trials.csv").TextAsync());
        var participants = await daemon.OkAsync("participants", """{"consent":"P01"}""");
        Assert.Equal(1, (int?)participants["participants"]![0]!["answered"]);
    }

    private static async Task CalibrateAsync(TestDaemon daemon)
    {
        var outcome = await daemon.CalibrateAsync(Brief);
        Assert.Equal("tangent-knn", outcome["report"]!.Method);
        Assert.Equal(5, (int?)(await daemon.OkAsync("label", """{"label":"sad","seconds":10}"""))["trials"]);
        Assert.Equal(2, (int?)(await daemon.OkAsync("rate", """{"valence":2,"arousal":3}"""))["valence"]);
        Assert.Equal(1, (int?)(await daemon.OkAsync("trials", """{"drop":"last"}"""))["dropped"]);
        Assert.Equal(4, (await daemon.OkAsync("trials"))["trials"]!.AsArray().Count);
        Assert.Equal(5, (int?)(await daemon.OkAsync("profile", """{"rollback":true}"""))["trials"]);
        Assert.Equal(["happy", "sad"], (await daemon.OkAsync("train"))["labels"]!.Texts.Order());
        Assert.Equal("default", (await daemon.OkAsync("profile")).Profile);
        Assert.Equal(1, (int?)(await daemon.OkAsync("checkin", """{"seconds":300}"""))["rounds"]);
        await daemon.OkAsync("cancel");
        Assert.Equal(300, (int?)(await daemon.OkAsync("recentre", """{"seconds":300}"""))["duration_s"]);
        Assert.NotNull((await daemon.OkAsync("cancel"))["cancelled"]);
    }

    private static async Task<JsonNode> FirstEventAsync(TestPage page, string path, string name)
    {
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        using var response = await page.GetAsync(path);
        var events = SseParser.Create(await response.Content.ReadAsStreamAsync()).EnumerateAsync(deadline.Token);
        var first = await events.FirstAsync(item => item.EventType == name);
        return JsonNode.Parse(first.Data)!;
    }
}
