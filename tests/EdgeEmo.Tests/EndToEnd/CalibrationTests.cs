using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class CalibrationTests
{
    private const string TwoLabels = """{"labels":["happy","bored"],"rounds":2,"seconds":6,"rest_seconds":0}""";

    private static readonly string[] Simulated = ["--source", "sim", "--speed", "40"];

    [Fact]
    public async Task AGuidedCalibrationCuesEachLabelOnceARoundAndActivatesItsProfile()
    {
        using var daemon = await TestDaemon.StartAsync("", Simulated);
        var outcome = await daemon.CalibrateAsync("""{"profile":"Zoë","seconds":12,"rest_seconds":2}""");
        Assert.Equal(("done", "verified"), ((string?)outcome["phase"], (string?)outcome["report"]!["trust"]));

        var progress = daemon.Heard("calibration");
        Assert.Equal(
            ["idle", "rest", "trial", "training", "done"],
            progress.Select(step => (string)step["phase"]!).Distinct()
        );
        var rounds = progress
            .Where(step => (string?)step["phase"] == "trial")
            .GroupBy(step => (int)step["round"]!, step => (string)step["label"]!)
            .ToList();
        Assert.Equal([1, 2, 3], rounds.Select(round => round.Key));
        Assert.All(rounds, round => Assert.Equal(["calm", "excited", "sad", "stressed"], round.Distinct().Order()));
        Assert.Contains(daemon.Heard("state"), state => (string?)state["reason"] == "calibrating");

        var live = await daemon.NextAsync("state", state => state["emotion"] is not null);
        Assert.Equal(
            ("Zoë", "verified", "sim"),
            ((string?)live["profile"], (string?)live["trust"], (string?)live["source"])
        );
        Assert.Matches("^#[0-9a-f]{6}$", (string?)live["color"]);

        var path = Path.Combine(daemon.StateDir, "profiles", "Zoë.profile");
        var (before, since) = (File.ReadAllBytes(path), daemon.Probe.Now);
        await daemon.OkAsync("recentre");
        await daemon.WaitForAsync("calibration", step => (string?)step["phase"] == "done", since);
        Assert.NotEqual(before, File.ReadAllBytes(path));
        await daemon.NextAsync("state", state => state["emotion"] is not null && (string?)state["trust"] == "verified");
    }

    [Fact]
    public async Task RatingsAreAskedForAndACancelledCalibrationLeavesNothing()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim", "--speed", "5");
        await daemon.OkAsync("calibrate", """{"seconds":4,"rest_seconds":0,"ask_ratings":true}""");
        Assert.Contains("already running", await daemon.RefusedAsync("calibrate"));
        await daemon.WaitForAsync("calibration", progress => (string?)progress["phase"] == "rating");
        Assert.Contains("from 1 to 9", await daemon.RefusedAsync("rate", """{"valence":12,"arousal":3}"""));
        await daemon.OkAsync("rate", """{"valence":7,"arousal":3}""");
        await daemon.WaitForAsync("calibration", progress => (int?)progress["trial"] == 2);
        Assert.All(daemon.Heard("calibration").Where(step => (string?)step["phase"] == "rating"), step =>
            Assert.True((int)step["remaining_s"]! > 1)
        );

        Assert.True((bool)(await daemon.OkAsync("cancel"))["cancelled"]!);
        Assert.Equal("cancelled", (string?)daemon.Heard("calibration")[^1]["phase"]);
        Assert.False((bool)(await daemon.OkAsync("cancel"))["cancelled"]!);
        Assert.Empty((await daemon.OkAsync("profile"))["profiles"]!.AsArray());
    }

    [Fact]
    public async Task APresetGivesItsPapersScheduleAndMethodWhereTheRequestIsSilent()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim");
        var plan = await daemon.OkAsync("calibrate", """{"preset":"Jatupaiboon","seconds":7}""");
        Assert.Equal(
            ("wavelet-svm", 2, 7),
            ((string?)plan["method"], plan["labels"]!.AsArray().Count, (int?)plan["seconds"])
        );
    }

    [Fact]
    public async Task ProfilesCanBeExtendedSwitchedRolledBackAndDeleted()
    {
        using var daemon = await TestDaemon.StartAsync("", Simulated);
        await daemon.CalibrateAsync(TwoLabels);
        await daemon.CalibrateAsync(TwoLabels.Replace("}", ""","append":true}"""));
        Assert.Contains("Cz", await daemon.RefusedAsync("train", """{"electrodes":["Cz","Pz"]}"""));
        Assert.Equal("done", (string?)daemon.Heard("calibration")[^1]["phase"]);
        Assert.Equal(8, (int?)(await daemon.OkAsync("profile"))["trials"]);
        Assert.Equal(4, (int?)(await daemon.OkAsync("profile", """{"rollback":true}"""))["trials"]);

        await daemon.CalibrateAsync(
            """{"profile":"guest","labels":["平静","शांत"],"rounds":1,"seconds":6,"rest_seconds":0}"""
        );
        await daemon.NextAsync("state", state => (string?)state["emotion"] is "平静" or "शांत");
        Assert.Contains("default, guest", await daemon.RefusedAsync("profile", """{"use":"nobody"}"""));
        await daemon.OkAsync("profile", """{"use":"default"}""");
        await daemon.NextAsync("state", state => (string?)state["emotion"] is "happy" or "bored");

        Assert.Equal(
            """["guest"]""",
            (await daemon.OkAsync("profile", """{"delete":"default"}"""))["profiles"]!.ToJsonString()
        );
        await daemon.NextAsync("state", state => (string?)state["trust"] == "uncalibrated" && state["profile"] is null);
    }

    [Fact]
    public async Task ADamagedProfileIsReportedLeftInPlaceAndTheOneBeforeIsUsed()
    {
        using var daemon = await TestDaemon.StartAsync("", Simulated);
        await daemon.CalibrateAsync(TwoLabels);
        await daemon.CalibrateAsync(TwoLabels.Replace("happy", "calm"));
        Assert.Equal(0, await daemon.Process.StopAsync());
        var path = Path.Combine(daemon.StateDir, "profiles", "default.profile");
        var damaged = File.ReadAllBytes(path);
        damaged[damaged.Length / 2] ^= 0x40;
        File.WriteAllBytes(path, damaged);

        await daemon.RunAsync("", Simulated);
        var state = await daemon.NextAsync("state", state => state["emotion"] is not null);
        Assert.Equal(["bored", "happy"], state["scores"]!.AsObject().Select(score => score.Key).Order());
        await daemon.WaitForAsync("health", health => $"{health["problems"]!["profile"]}".Contains("damaged"));
        Assert.Equal(damaged, File.ReadAllBytes(path));
    }

    [Fact]
    public async Task ACalibrationThatCouldNotBeSavedIsRefusedBeforeItStarts()
    {
        using var daemon = await TestDaemon.PrepareAsync();
        File.WriteAllText(daemon.StateDir, "a file where the folder should be");
        await daemon.RunAsync("", Simulated);
        await daemon.WaitForAsync("health", health => health["problems"]!["state_dir"] is not null);
        await daemon.NextAsync("state", state => state["emotion"] is not null);
        Assert.Contains("cannot be written", await daemon.RefusedAsync("calibrate"));
    }

    [Fact]
    public async Task APauseKeepsNothingAndOutlastsARestart()
    {
        using var daemon = await TestDaemon.StartAsync("", Simulated);
        await daemon.OkAsync("pause");
        Assert.Contains("paused", await daemon.RefusedAsync("label", """{"label":"calm"}"""));
        await daemon.RunAsync("", Simulated);
        await daemon.NextAsync("state", state => (string?)state["reason"] == "paused" && (int)state["t"]! > 30);
        await daemon.OkAsync("resume");
        Assert.Contains("usable", await daemon.RefusedAsync("label", """{"label":"calm","from":5,"to":25}"""));
        await daemon.NextAsync("state", state => state["emotion"] is not null);
    }

    [Fact]
    public async Task BadRequestsGetAnErrorAndChangeNothing()
    {
        using var daemon = await TestDaemon.PrepareAsync();
        await daemon.Probe.PublishAsync(TestDaemon.Prefix + "request/pause", "{}", retain: true);
        await daemon.RunAsync("", Simulated);
        await daemon.Probe.PublishAsync(TestDaemon.Prefix + "request/calibrate", "{}", retain: true);
        await daemon.Probe.PublishAsync(TestDaemon.Prefix + "request/calibrate", "");
        var seventeen = new JsonArray([
            .. Enumerable.Range(0, 17).Select(number => JsonValue.Create($"label{number}")),
        ]).ToJsonString();
        (string Action, string Json, string Cause)[] requests =
        [
            ("calibrat", "{}", "Did you mean 'calibrate'"),
            ("calibrate", """{"rounds":0}""", "'rounds'"),
            ("calibrate", """{"labels":["calm","CALM"]}""", "twice"),
            ("calibrate", $$"""{"labels":{{seventeen}}}""", "16"),
            ("calibrate", """{"profile":"../../etc"}""", "not a valid name"),
            ("calibrate", """{"method":"magic"}""", "tangent-knn"),
            ("calibrate", """{"electrodes":["Cz","Pz"]}""", "Cz"),
            ("calibrate", """{"rounds":100,"seconds":300}""", "2 hours"),
            ("calibrate", """{"method":"fractal","seconds":4}""", "trials of 4 s"),
            ("label", "{}", "\"label\""),
            ("label", """{"label":"calm","from":900000,"to":900030}""", "not at hand"),
            ("label", """{"label":"calm","from":20,"to":10}""", "lasts"),
            ("label", """{"label":"calm","valence":5}""", "both"),
            ("rate", """{"valence":5,"arousal":5}""", "no trial"),
            ("recentre", "{}", "Calibrate first"),
            ("train", "{}", "no trial"),
            ("profile", """{"rollback":true}""", "no profile"),
        ];
        await daemon.WaitForAsync("state", state => (int)state["t"]! > 0);
        foreach (var (action, json, cause) in requests)
        {
            Assert.Contains(cause, await daemon.RefusedAsync(action, json));
        }

        Assert.Equal(requests.Length, daemon.Probe.All().Count(heard => heard.Topic.Contains("/response/")));
        Assert.Equal("idle", (string?)Assert.Single(daemon.Heard("calibration"))["phase"]);
        Assert.False((bool)Assert.Single(daemon.Heard("status"))["paused"]!);
    }
}
