using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class RecordingTests
{
    /// <summary>A file that starts in mid-stream needs this long before its states are the live ones.</summary>
    private const int SettlingSeconds = 12;

    private static readonly string[] ComparedKeys =
        "t emotion valence arousal happiness confidence scores quality reason trust profile method".Split(' ');

    [Fact]
    public async Task AStudyGivesTheLiveStatesAgainAndTrainsAsItIs()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync("recording.rotate_minutes = 0.5\nengine.half_life_s = 5");
        await daemon.PassAsync(seconds: 31);
        await daemon.OkAsync("record", """{"subject":"P01"}""");
        await daemon.NextAsync("recording", status => status["file"] is not null);
        var calibration = await daemon.CalibrateAsync(
            """{"labels":["calm","stressed"],"rounds":2,"seconds":10,"rest_seconds":2}"""
        );
        Assert.Equal("done", calibration.Phase);
        await daemon.OkAsync("mark", """{"text":"door"}""");
        var calibratedT = (await daemon.NextAsync("state")).T;
        await daemon.PassAsync(seconds: 61);
        await daemon.OkAsync("record", """{"on":false}""");
        await daemon.NextAsync("state");
        await daemon.StopAsync();

        var folder = Path.Combine(daemon.StateDir, "recordings");
        var files = Directory.GetFiles(folder, "*.edf").Order().ToList();
        var live = StatesByT(daemon);
        Assert.True(files.Count >= 3, string.Join(' ', files));
        foreach (var file in files.Take(3))
        {
            var replayed = await ClassifyAsync(file);
            var rows = File.ReadLines(Path.ChangeExtension(file, "states.csv"))
                .Skip(1)
                .Select(row => row.Split(','))
                .ToList();
            Assert.Equal(replayed.Select(state => $"{state.T}"), rows.Select(cells => cells[0]));
            Assert.All(rows, cells => Assert.Equal(live[int.Parse(cells[0])].Emotion ?? "", cells[3]));
            AssertSameAsLive(live, replayed.Skip(SettlingSeconds));
        }

        var profile = Path.Combine(daemon.StateDir, "profiles", "default.profile");
        var calibrated = await ClassifyAsync(files[^2], "--model", profile);
        AssertSameAsLive(live, calibrated.Skip(SettlingSeconds).Where(state => state.T > calibratedT));

        var again = Path.Combine(folder, "again.profile");
        var trained = await EdgeEmoProgram.RunAsync(
            "train",
            Path.Combine(folder, "trials.csv"),
            "--out",
            again,
            "--json"
        );
        Assert.Equal(calibration["report"]!["confusion"]!.ToJsonString(), trained.Json()["confusion"]!.ToJsonString());
    }

    [Fact]
    public async Task ARecordingFromBootSurvivesAKillAndGivesEveryLiveState()
    {
        var source = Prerequisite.Data("data/dasps/S01.edf");
        using var broker = await TestBroker.StartNewAsync();
        using var daemon = new TestDaemon(broker);
        await daemon.RunAsync("recording.start = 'boot'", "--source", source, "--speed", "20");
        await daemon.WaitForAsync("state", state => state.T > 50);

        // The recorder answers once it has written every second before the request.
        await daemon.OkAsync("recordings");
        daemon.Process.Kill();
        var live = StatesByT(daemon);
        var file = Assert.Single(Directory.GetFiles(Path.Combine(daemon.StateDir, "recordings"), "*.edf"));
        await File.AppendAllTextAsync(file, "half a record");

        await daemon.RunAsync("", "--source", "sim");
        await daemon.Log.WaitForAsync("It is repaired");

        // On the real clock a busy machine may drop a live state as stale, so those that were heard are compared.
        var replayed = await ClassifyAsync(file);
        AssertSameAsLive(live, replayed.Where(state => live.ContainsKey(state.T)));
        var recorded = await Mne.ReadAsync(file);
        var original = await Mne.ReadAsync(source);
        var samples = 128 * replayed.Count;
        Assert.Equal(samples, recorded.Signals["AF3"].Length);
        Assert.All(original.Signals, signal => Assert.Equal(signal.Value[..samples], recorded.Signals[signal.Key]));
    }

    private static Dictionary<int, JsonNode> StatesByT(DaemonRig daemon) =>
        daemon.Heard("state").Where(state => state.Reason != "no_headset").ToDictionary(state => state.T);

    private static async Task<List<JsonNode>> ClassifyAsync(params string[] arguments) =>
        (await EdgeEmoProgram.RunAsync(["classify", .. arguments])).JsonLines();

    private static void AssertSameAsLive(Dictionary<int, JsonNode> live, IEnumerable<JsonNode> replayed)
    {
        static string Compared(JsonNode state) =>
            string.Join(' ', ComparedKeys.Select(key => state[key]?.ToJsonString()));

        var states = replayed.ToList();
        Assert.NotEmpty(states);
        Assert.All(states, state => Assert.Equal(Compared(live[state.T]), Compared(state)));
    }
}
