using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class RecordingTests
{
    private static readonly string[] ComparedKeys =
    [
        "t",
        "emotion",
        "valence",
        "arousal",
        "happiness",
        "confidence",
        "scores",
        "quality",
        "reason",
        "trust",
        "profile",
        "method",
    ];

    [Fact]
    public async Task AStudyGivesTheLiveStatesAgainAndTrainsAsItIs()
    {
        using var daemon = await TestDaemon.StartAsync(
            "recording.rotate_minutes = 0.5\nengine.half_life_s = 5",
            "--source",
            "sim",
            "--speed",
            "40"
        );
        await daemon.WaitForAsync("state", state => (int)state["t"]! > 30);
        await daemon.OkAsync("record", """{"subject":"P01"}""");
        await daemon.WaitForAsync("recording", status => status["file"] is not null);
        var calibration = await daemon.CalibrateAsync(
            """{"labels":["calm","stressed"],"rounds":2,"seconds":10,"rest_seconds":2}"""
        );
        Assert.Equal("done", (string?)calibration["phase"]);
        await daemon.OkAsync("mark", """{"text":"door"}""");
        var calibratedT = (int)(await daemon.NextAsync("state"))["t"]!;
        await daemon.WaitForAsync("state", state => (int)state["t"]! > calibratedT + 60);
        await daemon.OkAsync("record", """{"on":false}""");
        await daemon.NextAsync("state");
        Assert.Equal(0, await daemon.Process.StopAsync());

        var folder = Path.Combine(daemon.StateDir, "recordings");
        var files = Directory.GetFiles(folder, "*.edf").Order().ToList();
        var live = daemon
            .Heard("state")
            .Where(state => (string?)state["reason"] != "no_headset")
            .ToDictionary(state => (int)state["t"]!);
        Assert.True(files.Count >= 3, string.Join(' ', files));
        foreach (var file in files.Take(3))
        {
            var (replayed, rows) = (
                await ClassifyAsync(file),
                File.ReadAllLines(Path.ChangeExtension(file, "states.csv"))[1..]
            );
            Assert.Equal(replayed.Select(state => $"{state["t"]}"), rows.Select(row => row.Split(',')[0]));
            Assert.All(
                rows.Select(row => row.Split(',')).Where(cells => live.ContainsKey(int.Parse(cells[0]))),
                cells => Assert.Equal($"{live[int.Parse(cells[0])]["emotion"]}", cells[3])
            );
            AssertSameAsLive(live, replayed.Skip(12));
        }

        var profile = Path.Combine(daemon.StateDir, "profiles", "default.profile");
        AssertSameAsLive(
            live,
            (await ClassifyAsync(files[^2], "--model", profile)).Skip(12).Where(state => (int)state["t"]! > calibratedT)
        );
        var trained = await EdgeEmoProgram.RunAsync(
            "train",
            Path.Combine(folder, "trials.csv"),
            "--out",
            Path.Combine(folder, "again.profile"),
            "--json"
        );
        Assert.Equal(
            calibration["report"]!["confusion"]!.ToJsonString(),
            JsonNode.Parse(trained.Succeeded())!["confusion"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task ARecordingFromBootSurvivesAKillAndGivesEveryLiveState()
    {
        var source = Prerequisite.Data("data/dasps/S01.edf");
        using var daemon = await TestDaemon.StartAsync("recording.start = 'boot'", "--source", source, "--speed", "20");
        await daemon.WaitForAsync("state", state => (int)state["t"]! > 50);
        daemon.Process.Kill();
        var live = daemon
            .Heard("state")
            .Where(state => (string?)state["reason"] != "no_headset")
            .ToDictionary(state => (int)state["t"]!);
        var file = Assert.Single(Directory.GetFiles(Path.Combine(daemon.StateDir, "recordings"), "*.edf"));
        await File.AppendAllTextAsync(file, "half a record");

        await daemon.RunAsync("", "--source", "sim");
        await daemon.Process.WaitForLogAsync("It is repaired");

        var replayed = await ClassifyAsync(file);
        AssertSameAsLive(live, replayed);
        var (recorded, original) = (await Mne.ReadAsync(file), await Mne.ReadAsync(source));
        Assert.Equal(128 * replayed.Count, recorded.Signals["AF3"].Length);
        Assert.All(original.Signals, signal =>
            Assert.Equal(signal.Value[..(128 * replayed.Count)], recorded.Signals[signal.Key])
        );
    }

    private static async Task<List<JsonNode>> ClassifyAsync(params string[] arguments)
    {
        var result = await EdgeEmoProgram.RunAsync(["classify", .. arguments]);
        return
        [
            .. result
                .Succeeded()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonNode.Parse(line)!),
        ];
    }

    // A busy machine may drop a live state as stale, so those that were heard are compared.
    private static void AssertSameAsLive(Dictionary<int, JsonNode> live, IEnumerable<JsonNode> replayed)
    {
        static string Compared(JsonNode state) =>
            string.Join(' ', ComparedKeys.Select(key => state[key]?.ToJsonString()));
        var heard = replayed.Where(state => live.ContainsKey((int)state["t"]!)).ToList();
        Assert.NotEmpty(heard);
        Assert.All(heard, state => Assert.Equal(Compared(live[(int)state["t"]!]), Compared(state)));
    }
}
