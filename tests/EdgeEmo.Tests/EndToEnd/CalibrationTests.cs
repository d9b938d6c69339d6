namespace EdgeEmo.Tests.EndToEnd;

public sealed class CalibrationTests
{
    private const string TwoLabels = """{"labels":["happy","bored"],"rounds":2,"seconds":6,"rest_seconds":0}""";

    [Fact]
    public async Task AGuidedCalibrationCuesEachLabelOnceARoundAndActivatesItsProfile()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        var outcome = await daemon.CalibrateAsync("""{"profile":"Zoë","seconds":12,"rest_seconds":2}""");
        Assert.Equal(("done", "verified"), (outcome.Phase, outcome["report"]!.Trust));

        var progress = daemon.Heard("calibration");
        Assert.Equal(["idle", "rest", "trial", "training", "done"], progress.Select(step => step.Phase).Distinct());
        var rounds = progress
            .Where(step => step.Phase == "trial")
            .GroupBy(step => (int)step["round"]!, step => (string)step["label"]!)
            .ToList();
        Assert.Equal([1, 2, 3], rounds.Select(round => round.Key));
        Assert.All(rounds, round => Assert.Equal(["calm", "excited", "sad", "stressed"], round.Distinct().Order()));
        Assert.Contains(daemon.Heard("state"), state => state.Reason == "calibrating");

        var live = await daemon.NextAsync("state", HasEmotion);
        Assert.Equal(("Zoë", "verified", "sim"), (live.Profile, live.Trust, (string?)live["source"]));
        Assert.Matches("^#[0-9a-f]{6}$", (string?)live["color"]);

        var path = Path.Combine(daemon.StateDir, "profiles", "Zoë.profile");
        var before = File.ReadAllBytes(path);
        await daemon.OkAsync("recentre");
        await daemon.NextAsync("calibration", step => step.Phase == "done");
        Assert.NotEqual(before, File.ReadAllBytes(path));
        await daemon.NextAsync("state", state => HasEmotion(state) && state.Trust == "verified");
    }

    [Fact]
    public async Task RatingsAreAskedForAndACancelledCalibrationLeavesNothing()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.OkAsync("calibrate", """{"seconds":4,"rest_seconds":0,"ask_ratings":true}""");
        Assert.Contains("already running", await daemon.RefusedAsync("calibrate"));
        await daemon.NextAsync("calibration", step => step.Phase == "rating");
        Assert.Contains("from 1 to 9", await daemon.RefusedAsync("rate", """{"valence":12,"arousal":3}"""));
        await daemon.OkAsync("rate", """{"valence":7,"arousal":3}""");

        // The rating ends the minute that the wearer has for it, with the very next second.
        await daemon.NextAsync("calibration", step => (int?)step["trial"] == 2);
        var asking = daemon.Heard("calibration").Where(step => step.Phase == "rating");
        Assert.Equal(60, (int?)Assert.Single(asking)["remaining_s"]);

        Assert.True((bool)(await daemon.OkAsync("cancel"))["cancelled"]!);
        Assert.Equal("cancelled", daemon.Heard("calibration")[^1].Phase);
        Assert.False((bool)(await daemon.OkAsync("cancel"))["cancelled"]!);
        Assert.Empty((await daemon.OkAsync("profile"))["profiles"]!.AsArray());
    }

    [Fact]
    public async Task APresetGivesItsPapersScheduleAndMethodWhereTheRequestIsSilent()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        var plan = await daemon.OkAsync("calibrate", """{"preset":"Jatupaiboon","seconds":7}""");
        Assert.Equal(("wavelet-svm", 2, 7), (plan.Method, plan["labels"]!.Texts.Count, (int?)plan["seconds"]));
    }

    [Fact]
    public async Task ProfilesCanBeExtendedSwitchedRolledBackAndDeleted()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(TwoLabels);
        await daemon.CalibrateAsync(TwoLabels.Replace("}", ""","append":true}"""));
        Assert.Contains("Cz", await daemon.RefusedAsync("train", """{"electrodes":["Cz","Pz"]}"""));
        Assert.Equal("done", daemon.Heard("calibration")[^1].Phase);
        Assert.Equal(8, (int?)(await daemon.OkAsync("profile"))["trials"]);
        Assert.Equal(4, (int?)(await daemon.OkAsync("profile", """{"rollback":true}"""))["trials"]);

        await daemon.CalibrateAsync(
            """{"profile":"guest","labels":["平静","शांत"],"rounds":1,"seconds":6,"rest_seconds":0}"""
        );
        await daemon.NextAsync("state", state => state.Emotion is "平静" or "शांत");
        Assert.Contains("default, guest", await daemon.RefusedAsync("profile", """{"use":"nobody"}"""));
        await daemon.OkAsync("profile", """{"use":"default"}""");
        await daemon.NextAsync("state", state => state.Emotion is "happy" or "bored");

        var status = await daemon.OkAsync("profile", """{"delete":"default"}""");
        Assert.Equal(["guest"], status["profiles"]!.Texts);
        await daemon.NextAsync("state", state => state.Trust == "uncalibrated" && state.Profile is null);
    }

    [Fact]
    public async Task ADamagedProfileIsReportedLeftInPlaceAndTheOneBeforeIsUsed()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(TwoLabels);
        await daemon.CalibrateAsync(TwoLabels.Replace("happy", "calm"));
        await daemon.StopAsync();
        var path = Path.Combine(daemon.StateDir, "profiles", "default.profile");
        var damaged = File.ReadAllBytes(path);
        damaged[damaged.Length / 2] ^= 0x40;
        File.WriteAllBytes(path, damaged);

        await daemon.RunAsync();
        var state = await daemon.NextAsync("state", HasEmotion);
        Assert.Equal(["bored", "happy"], state["scores"]!.Keys.Order());
        await daemon.WaitForAsync("health", health => health.Problem("profile")?.Contains("damaged") == true);
        Assert.Equal(damaged, File.ReadAllBytes(path));
    }

    [Fact]
    public async Task ACalibrationThatCouldNotBeSavedIsRefusedBeforeItStarts()
    {
        await using var daemon = new HostedDaemon();
        File.WriteAllText(daemon.StateDir, "a file where the folder should be");
        await daemon.RunAsync();
        await daemon.WaitForAsync("health", health => health.Problem("state_dir") is not null);
        await daemon.NextAsync("state", HasEmotion);
        Assert.Contains("cannot be written", await daemon.RefusedAsync("calibrate"));
    }

    [Fact]
    public async Task APauseKeepsNothingAndOutlastsARestart()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.OkAsync("pause");
        Assert.Contains("paused", await daemon.RefusedAsync("label", """{"label":"calm"}"""));
        await daemon.RunAfterKillAsync();
        await daemon.NextAsync("state", state => state.Reason == "paused" && state.T > 30);
        await daemon.OkAsync("resume");
        Assert.Contains("usable", await daemon.RefusedAsync("label", """{"label":"calm","from":5,"to":25}"""));
        await daemon.NextAsync("state", HasEmotion);
    }

    [Fact]
    public async Task BadRequestsGetAnErrorAndChangeNothing()
    {
        using var broker = await TestBroker.StartNewAsync();
        using var earlier = await MqttProbe.ConnectAsync(broker.Port);
        await earlier.PublishAsync(DaemonRig.Prefix + "request/pause", "{}", retain: true);
        await using var daemon = new HostedDaemon(broker);
        await daemon.RunAsync();
        await daemon.Probe.PublishAsync(DaemonRig.Prefix + "request/calibrate", "{}", retain: true);
        await daemon.Probe.PublishAsync(DaemonRig.Prefix + "request/calibrate", "");
        var seventeen = string.Join(',', Enumerable.Range(0, 17).Select(number => $"\"label{number}\""));
        (string Action, string Json, string Cause)[] requests =
        [
            ("calibrat", "{}", "Did you mean 'calibrate'"),
            ("calibrate", """{"rounds":0}""", "'rounds'"),
            ("calibrate", """{"labels":["calm","CALM"]}""", "twice"),
            ("calibrate", $$"""{"labels":[{{seventeen}}]}""", "16"),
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
        await daemon.NextAsync("state", state => state.T > 0);
        foreach (var (action, json, cause) in requests)
        {
            Assert.Contains(cause, await daemon.RefusedAsync(action, json));
        }

        Assert.Equal(requests.Length, daemon.Probe.All().Count(message => message.Topic.Contains("/response/")));
        Assert.Equal("idle", Assert.Single(daemon.Heard("calibration")).Phase);
        Assert.False((bool)Assert.Single(daemon.Heard("status"))["paused"]!);
    }
}
