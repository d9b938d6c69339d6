using System.Text.Json.Nodes;
using EdgeEmo.Storage.Profiles;
using EdgeEmo.Tests.Recording;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>A wearer's work is never lost, and a mistake can be undone.</summary>
public sealed class TrialTests
{
    private const string Brief = """{"labels":["happy","bored"],"rounds":2,"seconds":8,"rest_seconds":0}""";
    private const string Rating = """{"valence":2,"arousal":3}""";

    private static readonly string Appended = Brief.Replace("}", ""","append":true}""");

    [Fact]
    public async Task AMistakenLabelIsDroppedFromTheProfileAndTheStudyAndADropCanBeUndone()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync("recording.start = 'boot'");
        Assert.Empty((await daemon.OkAsync("trials"))["trials"]!.AsArray());
        Assert.Contains("no trial", await daemon.RefusedAsync("trials", """{"drop":"last"}"""));
        await daemon.CalibrateAsync(Brief);
        var id = (int)(await daemon.OkAsync("label", """{"label":"clam"}"""))["id"]!;
        await daemon.OkAsync("label", """{"label":"sda","seconds":20}""");
        await daemon.OkAsync("label", """{"label":"happy","seconds":10}""");
        Assert.Equal(4, (await daemon.OkAsync("train"))["labels"]!.Texts.Count);

        await daemon.OkAsync("trials", $$"""{"drop":{{id}}}""");
        Assert.Contains($"{id}", await daemon.RefusedAsync("trials", $$"""{"drop":"{{id}}"}"""));
        await daemon.OkAsync("trials", """{"drop_label":"SDA"}""");
        Assert.Equal(4, (await daemon.OkAsync("trials", """{"drop":"last"}"""))["trials"]!.AsArray().Count);
        Assert.Contains("no trial to rate", await daemon.RefusedAsync("rate", Rating));
        Assert.Equal(5, (int?)(await daemon.OkAsync("profile", """{"rollback":true}"""))["trials"]);

        Assert.Equal(["bored", "happy"], (await daemon.OkAsync("train"))["labels"]!.Texts);
        await daemon.OkAsync("recordings");
        var rows = File.ReadLines(Path.Combine(daemon.StateDir, "recordings", "trials.csv")).Skip(1);
        Assert.All(rows, row => Assert.Contains(",calibration,", row));
    }

    [Fact]
    public async Task AClassThatIsTooSmallIsLeftOutWithAdvice()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Brief);
        await daemon.OkAsync("label", """{"label":"clam","seconds":3}""");

        JsonNode[] reports = [await daemon.OkAsync("train"), (await daemon.CalibrateAsync(Appended))["report"]!];

        Assert.All(reports, report => Assert.Equal(["bored", "happy"], report["labels"]!.Texts));
        Assert.All(reports, report => Assert.Contains("'clam' was left out", (string?)report["advice"]));
    }

    [Fact]
    public async Task RoundsThatWouldNotFitAreRefusedBeforeTheFirstTrial()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Brief);
        var fifteen = string.Join(',', Enumerable.Range(0, 15).Select(number => $"\"label{number}\""));
        Assert.Contains(
            "17 labels",
            await daemon.RefusedAsync("calibrate", $$"""{"append":true,"labels":[{{fifteen}}]}""")
        );
        Assert.Contains(
            "2 hours",
            await daemon.RefusedAsync("calibrate", """{"append":true,"rounds":6,"seconds":300}""")
        );
    }

    [Fact]
    public async Task ACalibrationThatTheDiskHasNoRoomForIsRefusedBeforeTheFirstTrial()
    {
        using var folder = new TempFolder();
        var store = new ProfileStore(folder.Path, Assert.Fail, new RecorderRig.HookedDisk { Free = 3_000_000 });
        await using var daemon = new HostedDaemon { Replace = services => services.AddSingleton(store) };
        await daemon.RunAsync();
        Assert.Contains("needs 7 MB", await daemon.RefusedAsync("calibrate"));
        Assert.Equal("done", (await daemon.CalibrateAsync(Brief)).Phase);
    }

    [Fact]
    public async Task RoundsAreKeptWhenARollbackHasTakenTheirRoom()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.PassAsync(seconds: 10);
        for (var number = 0; number < 16; number++)
        {
            await daemon.OkAsync("label", $$"""{"label":"label{{number}}","seconds":5}""");
        }

        await daemon.CalibrateAsync(Brief);
        await daemon.OkAsync("calibrate", Appended);
        await daemon.OkAsync("profile", """{"rollback":true}""");

        Assert.Contains("are kept", (await daemon.NextAsync("calibration", step => step.Phase == "failed")).Message);
        Assert.Equal(4, (int?)(await daemon.OkAsync("profile"))["trials"]);
        Assert.Equal(16, (int?)(await daemon.OkAsync("profile", """{"rollback":true}"""))["trials"]);
    }

    [Fact]
    public async Task TrialsAreKeptWhenTheirTrainingFails()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Brief);

        var outcome = await daemon.CalibrateAsync(
            """{"labels":["calm","sad"],"rounds":1,"seconds":3,"rest_seconds":0}"""
        );

        Assert.Equal("failed", outcome.Phase);
        Assert.Contains("trials are kept", outcome.Message);
        await daemon.RunAfterKillAsync();
        var status = await daemon.OkAsync("profile");
        Assert.Equal((2, "bored"), ((int)status["trials"]!, status["labels"]!.Texts[0]));
        Assert.Equal(4, (int?)(await daemon.OkAsync("profile", """{"rollback":true}"""))["trials"]);
    }

    [Fact]
    public async Task ARatingNeverLandsOnAnOlderTrial()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Brief);
        await daemon.OkAsync("rate", """{"valence":9,"arousal":9}""");
        await daemon.OkAsync("calibrate", Appended);
        await daemon.PassAsync(seconds: 10);
        await daemon.OkAsync("cancel");
        Assert.Contains("no trial to rate", await daemon.RefusedAsync("rate", Rating));
        await daemon.RunAsync();
        Assert.Contains("no trial to rate", await daemon.RefusedAsync("rate", Rating));

        await daemon.PassAsync(seconds: 10);
        await daemon.OkAsync("label", """{"label":"happy","seconds":10}""");
        await daemon.RefusedAsync("label", """{"label":"bored","from":500,"to":530}""");
        Assert.Contains("no trial to rate", await daemon.RefusedAsync("rate", Rating));
        await daemon.RunAsync();
        Assert.Contains("no trial to rate", await daemon.RefusedAsync("rate", Rating));
        var ratings = (await daemon.OkAsync("trials"))["trials"]!.AsArray().Select(trial => (int?)trial!["valence"]);
        Assert.Equal([null, null, null, 9, null], ratings);
    }

    [Fact]
    public async Task TheLastTrialCanBeRatedAfterARestartUnlessTheWearerHasChanged()
    {
        const string First = "recording.subject = 'P01'";
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(First);
        await daemon.PassAsync(seconds: 10);
        await daemon.OkAsync("label", """{"label":"happy","seconds":10}""");
        await daemon.RunAfterKillAsync(First);
        await daemon.OkAsync("rate", """{"valence":8,"arousal":6}""");

        await daemon.RunAsync("recording.subject = 'P02'");
        Assert.Contains("no trial to rate", await daemon.RefusedAsync("rate", Rating));

        await daemon.RunAsync(First);
        await daemon.OkAsync("record", """{"subject":"P03"}""");
        await daemon.OkAsync("record", """{"subject":"P01"}""");
        await daemon.RunAsync(First);
        Assert.Contains("no trial to rate", await daemon.RefusedAsync("rate", Rating));
        Assert.Equal(8, (int?)(await daemon.OkAsync("trials"))["trials"]![0]!["valence"]);
    }

    [Fact]
    public async Task ACalibrationThatIsCutShortSaysThatItsTrialsAreGone()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.OkAsync("calibrate", Brief);
        await daemon.NextAsync("calibration", step => (int?)step["trial"] == 3);
        await daemon.OkAsync("pause");
        var outcome = await daemon.WaitForAsync("calibration", step => step.Phase == "cancelled");
        Assert.Equal("Its 2 finished trials were not added to the profile.", outcome.Message);
    }

    [Fact]
    public async Task AProfileOfTheFirstReleaseIsUpgradedOnce()
    {
        var sample = "tests/EdgeEmo.Storage.Tests/Profiles/version-1.profile";
        var old = File.ReadAllBytes(Path.Combine(Prerequisite.RepositoryRoot, sample));
        await using var daemon = new HostedDaemon();
        var path = daemon.Store("profiles/default.profile", old);
        await daemon.RunAsync();
        var status = await daemon.OkAsync("profile");
        var upgraded = File.ReadAllBytes(path);
        Assert.NotEqual(old, upgraded);

        await daemon.RunAsync();
        Assert.Equal(status.ToJsonString(), (await daemon.OkAsync("profile")).ToJsonString());
        Assert.Equal(upgraded, File.ReadAllBytes(path));
        Assert.Equal(4, (int?)status["trials"]);
        Assert.Contains("no earlier version", await daemon.RefusedAsync("profile", """{"rollback":true}"""));
    }

    [Theory]
    [InlineData("", "wavelet-lda")]
    [InlineData("method.name = 'tangent-knn'", "tangent-knn")]
    public async Task AProfileKeepsItsMethodUntilATrainRequestFindsAnotherConfigured(string config, string retrained)
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(config);
        await daemon.CalibrateAsync(Brief.Replace("}", ""","method":"wavelet-lda"}"""));
        Assert.Equal("wavelet-lda", (await daemon.CalibrateAsync(Appended))["report"]!.Method);
        Assert.Equal(retrained, (await daemon.OkAsync("train")).Method);
    }

    [Fact]
    public async Task ARuleOnAWordThatNoProfileHasAnyMoreOnlyWarns()
    {
        const string Config = "rule = [{ emotion = 'flow', topic = 'busy' }]";
        var withFlow = Brief.Replace("happy", "flow");
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(withFlow);
        await daemon.OkAsync("profile", """{"delete":"default"}""");

        await daemon.RunAsync(Config);
        await daemon.WaitForAsync("health", health => health.Problem("emotions")?.Contains("'flow'") == true);
        await daemon.CalibrateAsync(withFlow);
        await daemon.NextAsync("health", health => health.Problem("emotions") is null);
    }

    [Fact]
    public async Task DeletingAProfileTakesItsNameAndReportFromTheBroker()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Brief.Replace("}", ""","profile":"anna"}"""));
        await daemon.NextAsync("summary", summary => summary.Profile == "anna");
        var since = daemon.Probe.Now;
        await daemon.OkAsync("profile", """{"delete":"anna"}""");
        await daemon.NextAsync("summary", summary => summary.Profile == "default", since);
        var newest = daemon.Probe.All().Where(message => message.IsRetained).GroupBy(message => message.Topic);
        Assert.All(newest, topic => Assert.DoesNotContain("anna", topic.Last().Text));
    }

    [Fact]
    public async Task TheSecondInWhichAPauseEndsIsNotKeptHoweverShortThePause()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.PassAsync(seconds: 5);
        await daemon.OkAsync("pause");
        await daemon.OkAsync("resume");
        await daemon.PassAsync(seconds: 5);
        Assert.Equal(7, (int?)(await daemon.OkAsync("label", """{"label":"calm","seconds":8}"""))["usable_s"]);
    }
}
