namespace EdgeEmo.Tests.EndToEnd;

/// <summary>The main job on real EEG and real dongle captures.</summary>
public sealed class ReplayTests
{
    private const string Emotion = DaemonRig.Prefix + "emotion";
    private const string TenfoldSpeed = "source.speed = 10";

    [Fact]
    public async Task ARecordingGivesTheStatesOfClassifyAndThenSilence()
    {
        var recording = Prerequisite.Data("data/dasps/S01.edf");
        var offline = (await EdgeEmoProgram.RunAsync("classify", recording)).JsonLines();
        await using var daemon = new HostedDaemon { Source = recording };
        await daemon.RunAsync(TenfoldSpeed);
        await daemon.NextAsync("state", state => state.Reason == "no_headset" && state.T == offline.Count);

        var live = daemon.Heard("state").Where(state => state.Reason != "no_headset").ToList();
        Assert.Equal(
            "t time emotion valence arousal happiness confidence scores color quality "
                + "reason trust profile method source match cause",
            string.Join(' ', live[0].Keys)
        );
        Assert.Matches(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$", (string?)live[0]["time"]);
        Assert.Equal(Enumerable.Range(1, offline.Count), live.Select(state => state.T));
        foreach (var state in live)
        {
            state["time"] = null;
        }

        Assert.Equal(offline.Select(state => state.ToJsonString()), live.Select(state => state.ToJsonString()));
        Assert.All(live, state => Assert.Equal(state.Emotion is null, state.Reason is not null));

        // The next state follows whatever the first silent one changed.
        await daemon.NextAsync("state");
        var labels = daemon.Probe.On(Emotion).Select(message => message.Text).ToList();
        Assert.Equal("unknown", labels[^1]);
        Assert.Subset(new HashSet<string> { "unknown", "quiet", "neutral", "aroused" }, labels.ToHashSet());
        Assert.InRange(labels.Count, offline.Count / 30, offline.Count / 3);

        // A line for each change and none for a second: the broker, the EEG, and its end.
        await daemon.Log.WaitForAsync("The recording has ended.");
        Assert.Equal(3, daemon.Log.Count("\n"));

        var retained = daemon
            .Probe.All()
            .Where(message => message.IsRetained)
            .Select(message => message.Topic.Split('/')[^1]);
        Assert.Equal(
            ["availability", "calibration", "headset", "health", "status"],
            retained
                .Intersect(["availability", "calibration", "emotion", "headset", "health", "state", "status"])
                .Order()
        );
    }

    [Fact]
    public async Task ARecordingIsCalibratedByRequestsAndTheProfileOutlivesAKill()
    {
        var recording = Prerequisite.Data("data/dasps/S01.edf");
        using var killed = new TestDaemon();
        await killed.RunAsync("", "--source", recording, "--speed", "0");
        await killed.WaitForAsync("state", state => state.T >= 300);
        string[] labels = ["calm", "Stressed", "Stressed", "calm", "calm", "Stressed"];
        foreach (var (trial, label) in labels.Index())
        {
            var from = 45 + (40 * trial);
            await LabelAsync(killed, label, from, to: from + 30, round: 1 + (trial / 2));
        }

        var report = await killed.OkAsync("train");
        Assert.Equal(
            "method labels balanced_accuracy chance p_value trust confusion advice held_out carried_by".Split(' '),
            report.Keys
        );
        Assert.Equal("unverified", report.Trust);
        Assert.Contains("round", (string?)report["advice"]);
        killed.Process.Kill();

        await using var restarted = new HostedDaemon { Source = recording, StateDir = killed.StateDir };
        await restarted.RunAsync();
        var state = await restarted.NextAsync("state", HasEmotion);
        Assert.InRange(state.T, 1, 9);
        Assert.Equal(("default", "tangent-knn", "unverified"), (state.Profile, state.Method, state.Trust));
        Assert.Equal(["calm", "stressed"], state["scores"]!.Keys.Order());
    }

    [Fact]
    public async Task LabelsGivenInBlocksAreNotVerifiedWhateverRoundsTheyClaim()
    {
        await using var daemon = new HostedDaemon { Source = Prerequisite.Data("data/eegmat/S03.edf") };
        await daemon.RunAsync(TenfoldSpeed);
        await daemon.NextAsync("state", state => state.T >= 120);
        for (var trial = 0; trial < 12; trial++)
        {
            var label = trial < 6 ? "calm" : "sad";
            await LabelAsync(daemon, label, from: 10 * trial, to: 10 * (trial + 1), round: 1 + (trial % 6));
        }

        Assert.Equal("unverified", (await daemon.OkAsync("train")).Trust);
    }

    [Theory]
    [InlineData("epocplus-16bit-a", "UD20160103001874", "EPOC+", 256, 92)]
    [InlineData("epocx-128hz-motion", "UD20221202006756", "EPOC X", 128, 97)]
    [InlineData("epoc-poweron", "SN201211154288GM", "EPOC", 128, 66)]
    public async Task ACaptureReportsItsHeadsetAndAnUnwornOneGivesNoEmotion(
        string capture,
        string serial,
        string model,
        int rateHz,
        int battery
    )
    {
        await using var daemon = new HostedDaemon { Source = Prerequisite.Data($"data/captures/{capture}.hex") };
        await daemon.RunAsync($"source.serial = '{serial}'");
        var headset = await daemon.NextAsync(
            "headset",
            headset => headset.Message == "The recording has ended.",
            since: 0
        );
        Assert.Equal(
            (model, rateHz, battery),
            ((string?)headset["model"], (int?)headset["rate_hz"], (int?)headset["battery"])
        );
        Assert.Equal(14, headset["contact"]!.AsObject().Count);
        await daemon.NextAsync("state", state => state.Reason == "no_headset");
        Assert.All(daemon.Heard("state"), state => Assert.Null(state.Emotion));
        Assert.Contains("needs EEG", await daemon.RefusedAsync("calibrate"));
    }

    [Fact]
    public async Task CalibratingOnNoiseRepeatsTheTrialAndThenFailsWithAdvice()
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 128 * 60)
            .Select(_ => $"{random.Next(8400)},{random.Next(8400)},{random.Next(8400)},{random.Next(8400)}");
        var noise = folder.Write("noise.csv", $"AF3,AF4,O1,O2\n{string.Join('\n', rows)}");
        await using var daemon = new HostedDaemon { Source = noise };
        await daemon.RunAsync();

        var outcome = await daemon.CalibrateAsync("""{"seconds":5,"rest_seconds":1}""");

        Assert.Equal("failed", outcome.Phase);
        Assert.Contains("electrodes", outcome.Message);
        Assert.Contains(daemon.Heard("calibration"), step => step.Message?.Contains("repeated") == true);
        Assert.Contains("usable", await daemon.RefusedAsync("label", """{"label":"calm"}"""));
        Assert.Empty((await daemon.OkAsync("profile"))["profiles"]!.AsArray());
    }

    private static async Task LabelAsync(DaemonRig daemon, string label, int from, int to, int round) =>
        await daemon.OkAsync("label", $$"""{"label":"{{label}}","from":{{from}},"to":{{to}},"round":{{round}}}""");
}
