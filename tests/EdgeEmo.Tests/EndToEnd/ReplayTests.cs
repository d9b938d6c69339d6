using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>The main job on real EEG and real dongle captures.</summary>
public sealed class ReplayTests
{
    [Fact]
    public async Task ARecordingGivesTheStatesOfClassifyAndThenSilence()
    {
        var recording = Prerequisite.Data("data/dasps/S01.edf");
        using var daemon = await TestDaemon.StartAsync("", "--source", recording, "--speed", "100");
        var offline = (await EdgeEmoProgram.RunAsync("classify", recording))
            .Succeeded()
            .TrimEnd()
            .Split('\n')
            .Select(line => JsonNode.Parse(line)!)
            .ToList();
        await daemon.WaitForAsync("state", state =>
            (string?)state["reason"] == "no_headset" && (int)state["t"]! == offline.Count
        );

        var live = daemon.Heard("state").Where(state => (string?)state["reason"] != "no_headset").ToList();
        Assert.Equal(
            "t time emotion valence arousal happiness confidence scores color quality reason trust profile method source".Split(
                ' '
            ),
            live[0].AsObject().Select(field => field.Key)
        );
        Assert.Matches(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$", (string?)live[0]["time"]);
        Assert.Equal(Enumerable.Range(1, offline.Count), live.Select(state => (int)state["t"]!));
        live.ForEach(state => state["time"] = null);
        Assert.Equal(offline.Select(state => state.ToJsonString()), live.Select(state => state.ToJsonString()));
        Assert.All(live, state => Assert.Equal(state["emotion"] is null, state["reason"] is not null));

        await daemon.Probe.WaitForAsync(TestDaemon.Prefix + "emotion", _ =>
            daemon.Probe.On(TestDaemon.Prefix + "emotion")[^1].Text == "unknown"
        );
        var labels = daemon.Probe.On(TestDaemon.Prefix + "emotion").Select(heard => heard.Text).ToList();
        Assert.Subset(new HashSet<string> { "unknown", "quiet", "neutral", "aroused" }, labels.ToHashSet());
        Assert.InRange(labels.Count, offline.Count / 30, offline.Count / 3);
        Assert.InRange(daemon.Process.Log.Split('\n').Length, 2, 10);
        Assert.Equal(
            ["availability", "calibration", "headset", "health", "status"],
            daemon
                .Probe.All()
                .Where(heard => heard.IsRetained)
                .Select(heard => heard.Topic.Split('/')[^1])
                .Intersect(["availability", "calibration", "emotion", "headset", "health", "state", "status"])
                .Order()
        );
    }

    [Fact]
    public async Task ARecordingIsCalibratedByRequestsAndTheProfileOutlivesAKill()
    {
        string[] flags = ["--source", Prerequisite.Data("data/dasps/S01.edf"), "--speed", "200"];
        using var daemon = await TestDaemon.StartAsync("", flags);
        await daemon.WaitForAsync("state", state => (int)state["t"]! >= 300);
        for (var trial = 0; trial < 6; trial++)
        {
            var label = trial is 0 or 3 or 4 ? "calm" : "Stressed";
            await daemon.OkAsync(
                "label",
                $$"""{"label":"{{label}}","from":{{45 + (40 * trial)}},"to":{{75 + (40 * trial)}},"round":{{1 + (trial / 2)}}}"""
            );
        }

        var report = await daemon.OkAsync("train");
        Assert.Equal(
            "method labels balanced_accuracy chance p_value trust confusion advice".Split(' '),
            report.AsObject().Select(field => field.Key)
        );
        Assert.Equal("unverified", (string?)report["trust"]);
        Assert.Contains("round", (string?)report["advice"]);

        var since = daemon.Probe.Now;
        await daemon.RunAsync("", flags);
        var state = await daemon.WaitForAsync(
            "state",
            state => (int)state["t"]! < 100 && state["emotion"] is not null,
            since
        );
        Assert.InRange((int)state["t"]!, 1, 9);
        Assert.Equal(
            ("default", "tangent-knn", "unverified"),
            ((string?)state["profile"], (string?)state["method"], (string?)state["trust"])
        );
        Assert.Equal(["calm", "stressed"], state["scores"]!.AsObject().Select(score => score.Key).Order());
    }

    [Fact]
    public async Task LabelsGivenInBlocksAreNotVerifiedWhateverRoundsTheyClaim()
    {
        using var daemon = await TestDaemon.StartAsync(
            "",
            "--source",
            Prerequisite.Data("data/eegmat/S03.edf"),
            "--speed",
            "200"
        );
        await daemon.WaitForAsync("state", state => (int)state["t"]! >= 120);
        for (var trial = 0; trial < 12; trial++)
        {
            await daemon.OkAsync(
                "label",
                $$"""{"label":"{{(trial < 6 ? "calm" : "sad")}}","from":{{10 * trial}},"to":{{10 * (trial + 1)}},"round":{{1 + (trial % 6)}}}"""
            );
        }

        Assert.Equal("unverified", (string?)(await daemon.OkAsync("train"))["trust"]);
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
        using var daemon = await TestDaemon.StartAsync(
            "",
            "--source",
            Prerequisite.Data($"data/captures/{capture}.hex"),
            "--serial",
            serial,
            "--speed",
            "20"
        );
        var headset = await daemon.WaitForAsync("headset", headset =>
            (string?)headset["message"] == "The recording has ended."
        );
        Assert.Equal(
            (model, rateHz, battery),
            ((string?)headset["model"], (int?)headset["rate_hz"], (int?)headset["battery"])
        );
        Assert.Equal(14, headset["contact"]!.AsObject().Count);
        await daemon.NextAsync("state", state => (string?)state["reason"] == "no_headset");
        Assert.All(daemon.Heard("state"), state => Assert.Null(state["emotion"]));
        Assert.Contains("needs EEG", await daemon.RefusedAsync("calibrate"));
    }

    [Fact]
    public async Task CalibratingOnNoiseRepeatsTheTrialAndThenFailsWithAdvice()
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 128 * 900)
            .Select(_ => $"{random.Next(8400)},{random.Next(8400)},{random.Next(8400)},{random.Next(8400)}");
        using var daemon = await TestDaemon.StartAsync(
            "",
            "--source",
            folder.Write("noise.csv", $"AF3,AF4,O1,O2\n{string.Join('\n', rows)}"),
            "--speed",
            "20"
        );
        var outcome = await daemon.CalibrateAsync("""{"seconds":5,"rest_seconds":1}""");
        Assert.Equal("failed", (string?)outcome["phase"]);
        Assert.Contains("electrodes", (string?)outcome["message"]);
        Assert.Contains(daemon.Heard("calibration"), progress => $"{progress["message"]}".Contains("repeated"));
        Assert.Contains("usable", await daemon.RefusedAsync("label", """{"label":"calm"}"""));
        Assert.Empty((await daemon.OkAsync("profile"))["profiles"]!.AsArray());
    }
}
