using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class WearerTests
{
    private const string Brief = """{"labels":["happy","bored"],"rounds":2,"seconds":6,"rest_seconds":0}""";
    private const string Calm = """{"label":"calm"}""";
    private const string Anna = """{"name":"anna"}""";
    private const string Ben = """{"name":"ben"}""";

    [Fact]
    public async Task AWearerIsTheProfileAndTheSubjectAlsoAfterAKill()
    {
        const string Config = "recording.start = 'boot'";
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(Config);
        Assert.Equal(("default", "default", null), await WhoAsync(daemon));
        await daemon.OkAsync("wearer", Anna);
        await daemon.CalibrateAsync(Brief);
        var annas = ProfileBytes(daemon, "anna");

        var status = await daemon.OkAsync("wearer", Ben);
        Assert.Equal(("uncalibrated", 0), (status.Trust, (int)status["trials"]!));
        Assert.DoesNotContain("anna", daemon.Heard("calibration")[^1].ToJsonString());
        await daemon.RunAfterKillAsync(Config);
        Assert.Equal(("ben", "ben", "ben"), await WhoAsync(daemon));
        await daemon.CalibrateAsync(Brief);
        Assert.Equal(annas, ProfileBytes(daemon, "anna"));

        await daemon.OkAsync("profile", """{"use":"anna"}""");
        Assert.Equal(("anna", "anna", "anna"), await WhoAsync(daemon));
        await daemon.NextAsync("state", state => HasEmotion(state) && state.Profile == "anna");
        Assert.Equal(["anna", "ben"], SubjectsOfTrials(daemon).Distinct());
    }

    [Fact]
    public async Task AGuestUsesNoProfileAndIsStoredUnderNoName()
    {
        const string Config = "recording = { start = 'boot', subject = 'P01' }";
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(Config);
        await daemon.CalibrateAsync(Brief);
        await daemon.OkAsync("wearer", """{"guest":true}""");
        await daemon.RunAsync(Config);
        Assert.Equal((null, "", null), await WhoAsync(daemon));
        var state = await daemon.NextAsync("state", state => state.T > 30);
        Assert.Equal(("uncalibrated", null), (state.Trust, state.Profile));
        Assert.Contains("guest", await daemon.RefusedAsync("label", Calm));
        Assert.Contains("guest", await daemon.RefusedAsync("calibrate"));
        Assert.Contains("guest", await daemon.RefusedAsync("train"));

        await daemon.OkAsync("calibrate", """{"profile":"cleo"}""");
        Assert.Equal(("cleo", "cleo", "cleo"), await WhoAsync(daemon));
    }

    [Theory]
    [InlineData("wearer", Ben)]
    [InlineData("record", """{"subject":"ben"}""")]
    [InlineData("profile", """{"use":"default"}""")]
    [InlineData("profile", """{"delete":"anna"}""")]
    public async Task AChangeEndsAllThatBelongedToThePersonBefore(string action, string json)
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync("recording.start = 'boot'\nsampling = { every_minutes = 0.2, seconds = 5 }");
        await daemon.OkAsync("wearer", Anna);
        await daemon.CalibrateAsync(Brief);
        var annas = ProfileBytes(daemon, "anna");
        await daemon.NextAsync("question", question => question["id"] is not null);
        await daemon.OkAsync("recentre");
        await daemon.PassAsync(seconds: 10);

        await daemon.OkAsync(action, json);

        Assert.Equal(["cancelled", "idle"], daemon.Heard("calibration").TakeLast(2).Select(step => step.Phase));
        Assert.Contains("No question", await daemon.RefusedAsync("answer", Calm));
        Assert.Contains("since the wearer", await daemon.RefusedAsync("label", Calm));
        var changedT = daemon.Heard("state")[^1].T;
        await daemon.PassAsync(seconds: 25);
        Assert.Equal(changedT + 1, (int?)(await daemon.OkAsync("label", Calm))["from"]);
        await daemon.OkAsync("recordings");
        Assert.Equal(4, SubjectsOfTrials(daemon).Count(subject => subject == "anna"));
        Assert.Equal(json.Contains("delete") ? null : annas, ProfileBytes(daemon, "anna"));
    }

    [Fact]
    public async Task TheVeryFirstSecondEndsWithItsWearerToo()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.PassUnheardAsync(TimeSpan.FromSeconds(0.5));
        await daemon.OkAsync("wearer", Ben);
        await daemon.PassAsync(seconds: 20);
        Assert.Equal(1, (int?)(await daemon.OkAsync("label", Calm))["from"]);
    }

    [Fact]
    public async Task TheNextWearerIsNotComparedWithTheBaselineOfTheOneBefore()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        var settledAfter = (await daemon.NextAsync("state", HasEmotion)).T;
        await daemon.PassAsync(seconds: 60);
        var changedT = daemon.Heard("state")[^1].T;
        await daemon.OkAsync("wearer", Ben);
        Assert.Equal(changedT + settledAfter, (await daemon.NextAsync("state", HasEmotion)).T);
    }

    [Fact]
    public async Task ASubjectLastsUntilTheConfigurationNamesAnother()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync("recording.subject = 'P01'");
        await daemon.OkAsync("record", """{"subject":"P02"}""");
        await daemon.RunAfterKillAsync("recording.subject = 'P01'");
        Assert.Equal(("P02", "default", "P02"), await WhoAsync(daemon));
        await daemon.RunAsync("recording.subject = 'P03'");
        Assert.Equal(("P03", "default", "P03"), await WhoAsync(daemon));
        await daemon.RunAsync("recording.subject = 'P01'");
        Assert.Equal(("P01", "default", "P01"), await WhoAsync(daemon));
    }

    [Fact]
    public async Task AStudyMayShareAProfileOrGiveASubjectSeveral()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.OkAsync("record", """{"subject":"P01"}""");
        await daemon.CalibrateAsync(Brief.Replace("{", """{"profile":"P01","""));
        await daemon.CalibrateAsync(Brief.Replace("{", """{"profile":"shared","""));
        Assert.Equal(("P01", "shared", "P01"), await WhoAsync(daemon));
        Assert.Equal(1, (int?)(await daemon.OkAsync("recordings"))["count"]);
        await daemon.OkAsync("record", """{"subject":"P02"}""");
        Assert.Equal(("P02", "shared", "P02"), await WhoAsync(daemon));

        // P01's own profile goes on giving states for the next subject, but takes none of their EEG.
        await daemon.OkAsync("record", """{"subject":"P01"}""");
        await daemon.OkAsync("profile", """{"use":"P01"}""");
        await daemon.OkAsync("record", """{"subject":"P03"}""");
        await daemon.PassAsync(seconds: 30);
        Assert.Equal("P01", daemon.Heard("state")[^1].Profile);
        Assert.Contains("earlier subject", await daemon.RefusedAsync("recentre"));
        Assert.Equal("P03", (await daemon.OkAsync("label", Calm)).Profile);
    }

    [Fact]
    public async Task TheEndOfACalibrationNeverChangesTheSubject()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.OkAsync("wearer", Ben);
        await daemon.OkAsync("record", """{"subject":"anna"}""");
        await daemon.OkAsync("calibrate", Brief.Replace("{", """{"profile":"cleo","""));
        await daemon.OkAsync("wearer", Anna);
        await daemon.NextAsync("calibration", step => step.Phase == "done");
        Assert.Equal(("anna", "anna", "anna"), await WhoAsync(daemon));
    }

    [Fact]
    public async Task ARenamedWearerKeepsTheProfileItsHistoryAndTheLastMinutes()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Brief);
        await daemon.CalibrateAsync(Brief.Replace("happy", "sad"));
        var status = await daemon.OkAsync("wearer", """{"rename":"anna"}""");
        Assert.Equal(["anna"], status["profiles"]!.Texts);
        Assert.Equal(("anna", "anna", "anna"), await WhoAsync(daemon));
        await daemon.OkAsync("label", Calm);

        await daemon.OkAsync("wearer", Ben);
        Assert.Contains("taken", await daemon.RefusedAsync("wearer", """{"rename":"anna"}"""));
        Assert.Contains("no profile", await daemon.RefusedAsync("wearer", """{"name":"x","rename":"y"}"""));
        Assert.Equal("ben", (string?)(await daemon.OkAsync("wearer", """{"name":"anna","rename":"Zoë"}"""))["wearer"]);
        await daemon.OkAsync("wearer", """{"name":"Zoë"}""");
        Assert.Contains("happy", (await daemon.OkAsync("profile", """{"rollback":true}"""))["labels"]!.Texts);
    }

    [Fact]
    public async Task TheFirstStatusAfterARestartIsTheStoredOne()
    {
        using var broker = await TestBroker.StartNewAsync();
        await using var daemon = new HostedDaemon(broker);
        await daemon.RunAsync();
        await daemon.OkAsync("wearer", Anna);
        await daemon.CalibrateAsync(Brief);
        await daemon.OkAsync("pause");
        var stored = daemon.Heard("status")[^1].ToJsonString();
        var since = daemon.Probe.Now;
        for (var start = 0; start < 4; start++)
        {
            await daemon.RunAsync();
            Assert.Equal(stored, (await daemon.OkAsync("wearer")).ToJsonString());
        }

        Assert.Equal([stored], daemon.Heard("status", since).Select(status => status.ToJsonString()).Distinct());
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("""{"wearer":{"name":"a","profile":"../a","subject":null},"configured_subject":null}""")]
    public async Task ADamagedRecordOfTheWearerGivesAGuestAndSaysSo(string content)
    {
        await using var daemon = new HostedDaemon();
        daemon.Store("wearer.json", System.Text.Encoding.UTF8.GetBytes(content));
        await daemon.RunAsync("recording.subject = 'P01'");
        Assert.Equal((null, "", null), await WhoAsync(daemon));
        await daemon.WaitForAsync("health", health => health.Problem("wearer") is not null);
    }

    private static async Task<(string? Wearer, string? Profile, string? Subject)> WhoAsync(HostedDaemon daemon)
    {
        var status = await daemon.OkAsync("wearer");
        await daemon.OkAsync("recordings");
        JsonNode recording = daemon.Heard("recording")[^1];
        return ((string?)status["wearer"], status.Profile, (string?)recording["subject"]);
    }

    private static byte[]? ProfileBytes(HostedDaemon daemon, string name)
    {
        var path = Path.Combine(daemon.StateDir, "profiles", $"{name}.profile");
        return File.Exists(path) ? File.ReadAllBytes(path) : null;
    }

    private static IEnumerable<string> SubjectsOfTrials(HostedDaemon daemon) =>
        File.ReadLines(Path.Combine(daemon.StateDir, "recordings", "trials.csv"))
            .Skip(1)
            .Select(row => row.Split(',')[1]);
}
