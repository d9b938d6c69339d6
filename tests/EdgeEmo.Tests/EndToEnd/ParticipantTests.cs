using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Tests.Recording;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class ParticipantTests
{
    private const string Study = "recording.start = 'boot'\nsampling = { every_minutes = 0.2, seconds = 5 }";
    private const string Brief = """{"labels":["happy","bored"],"rounds":2,"seconds":6,"rest_seconds":0}""";
    private const string WithdrawAnna = """{"withdraw":"annabel"}""";

    [Fact]
    public async Task EachOnesTimeAnswersAndVerdictAreListedAlsoAfterAKill()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(Study);
        await AddAsync(daemon, "P01");
        await ReplyAsync(daemon, """{"label":"calm"}""");
        await ReplyAsync(daemon, """{"skip":true}""");
        var verdict = (await daemon.CalibrateAsync(Brief))["report"]!.Trust;
        var lastT = daemon.Heard("state")[^1].T;
        await AddAsync(daemon, "P02");
        await daemon.RunAfterKillAsync(Study);

        var listed = await ListAsync(daemon);
        Assert.Equal(["P01", "P02"], listed.Keys);
        Assert.Equal((lastT, 1.0), ((int)listed["P01"]["seconds"]!, (double)listed["P01"]["usable_share"]!));
        Assert.Equal((1, 2), ((int)listed["P01"]["answered"]!, (int)listed["P01"]["asked"]!));
        Assert.Equal([verdict, "uncalibrated"], listed.Values.Select(participant => participant.Trust));
        Assert.Equal("P01", (string?)(await daemon.OkAsync("recordings"))["recordings"]![0]!["subject"]);
        Assert.Equal("P02", (string?)(await daemon.OkAsync("wearer"))["wearer"]);
    }

    [Fact]
    public async Task AConsentOnAnUnsetClockGetsItsRightTimeFromAPhone()
    {
        await using var daemon = new HostedDaemon();
        daemon.SystemClock.SetWrongBy(TimeSpan.FromDays(-40));
        await daemon.RunAsync();
        var consented = daemon.Clock.GetUtcNow();
        await AddAsync(daemon, "P01");
        Assert.Equal("unsynchronised", (string?)(await ListAsync(daemon))["P01"]["time_source"]);

        await daemon.PassAsync(seconds: 5);
        await daemon.OkAsync("clock", $$"""{"time":"{{daemon.Clock.GetUtcNow():O}}"}""");
        var table = File.ReadAllLines(Path.Combine(daemon.StateDir, "recordings", "participants.csv"));
        Assert.Equal(["subject,consent_time,time_source", $"P01,{consented.UtcDateTime:s}Z,phone"], table);
    }

    [Fact]
    public async Task ANameThatBidsWouldSpellAlikeIsRefusedButAnOlderRequestIsOnlyFlagged()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        foreach (var name in (string[])["P01", "Zoë", "张三", "李四"])
        {
            await AddAsync(daemon, name);
        }

        foreach (var (name, taken) in new[] { ("P-01", "P01"), ("p01", "P01"), ("zoe", "Zoë"), ("Zo", "Zoë") })
        {
            Assert.Contains($"too like '{taken}'", await daemon.RefusedAsync("participants", Adding(name)));
        }

        Assert.Contains("already", await daemon.RefusedAsync("participants", Adding("P01")));
        Assert.Contains("Did you mean 'P01'", await daemon.RefusedAsync("participants", """{"withdraw":"p01"}"""));
        Assert.Equal("李四", (string?)(await daemon.OkAsync("wearer"))["wearer"]);

        await daemon.OkAsync("record", """{"subject":"P_01"}""");
        var older = (await ListAsync(daemon))["P_01"];
        Assert.Equal(("P01", null), ((string?)older["spelt_like"], (string?)older["consent_time"]));
        await daemon.OkAsync("participants", """{"consent":"P_01"}""");
        Assert.Contains("noted already", await daemon.RefusedAsync("participants", """{"consent":"P_01"}"""));
    }

    [Fact]
    public async Task AWithdrawalInMidQuestionLeavesNothingOfThemAndAllOfTheOthers()
    {
        using var broker = await TestBroker.StartNewAsync();
        await using var daemon = new HostedDaemon(broker);
        await daemon.RunAsync(Study);
        await AddAsync(daemon, "ben");
        await daemon.CalibrateAsync(Brief);
        await daemon.OkAsync("record", """{"on":false}""");
        await AddAsync(daemon, "annabel");
        var before = FilesOf(daemon);

        await daemon.OkAsync("record");
        await daemon.CalibrateAsync(Brief);
        await daemon.CalibrateAsync(Brief);
        await daemon.OkAsync("profile", """{"rollback":true}""");
        await daemon.NextAsync("question", question => question["id"] is not null);
        daemon.Store("profiles/annabel.profile.~new", [1]);
        daemon.Store("recordings/trials.csv.~new", "annabel"u8.ToArray());
        Assert.Contains("annabel", await RetainedAsync(broker));

        var report = (await daemon.OkAsync("participants", WithdrawAnna))["withdrawn"]!;
        Assert.Equal(
            """{"name":"annabel","recordings":1,"kept_profiles":[],"was_wearer":true}""",
            report.ToJsonString()
        );
        await daemon.PassAsync(seconds: 12);
        await daemon.OkAsync("clock");
        Assert.Equal("off", daemon.Heard("recording")[^1].Phase);
        Assert.DoesNotContain("annabel", await RetainedAsync(broker));
        var after = FilesOf(daemon);
        Assert.Equal(before.Keys, after.Keys);
        Assert.All(after.Values, content => Assert.DoesNotContain("annabel", content));
        string[] changed = ["profiles/active", "recordings/.last-number", "recordings/participants.csv", "wearer.json"];
        Assert.Contains("\nben,", after["recordings/participants.csv"]);
        Assert.Equal(changed, after.Keys.Where(path => after[path] != before[path]));
    }

    [Theory]
    [InlineData("shared")]
    [InlineData("annabel")]
    public async Task AProfileThatOthersShareIsKeptAndNamed(string profile)
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(Study);
        await daemon.OkAsync("record", """{"subject":"annabel"}""");
        await daemon.CalibrateAsync(Brief.Replace("{", $$"""{"profile":"{{profile}}","""));
        await daemon.PassAsync(seconds: 2);
        await daemon.OkAsync("record", """{"subject":"ben"}""");
        await daemon.OkAsync("profile", $$"""{"use":"{{profile}}"}""");
        await daemon.PassAsync(seconds: 12);
        await daemon.OkAsync("label", """{"label":"happy","seconds":10}""");
        await AddAsync(daemon, "cleo");
        Assert.Equal(profile, (await ListAsync(daemon))["ben"].Profile);

        var report = (await daemon.OkAsync("participants", WithdrawAnna))["withdrawn"]!;
        Assert.Equal([profile], report["kept_profiles"]!.Texts);
        Assert.Equal([profile], (await daemon.OkAsync("profile"))["profiles"]!.Texts);
        Assert.Equal(["cleo", "ben"], (await ListAsync(daemon)).Keys);
    }

    [Fact]
    public async Task AProfileOnLoanGoesAndTheNextSubjectsRecordingGoesOn()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(Study);
        await daemon.OkAsync("record", """{"subject":"annabel"}""");
        await daemon.CalibrateAsync(Brief.Replace("{", """{"profile":"annabel","""));
        await daemon.OkAsync("record", """{"subject":"ben"}""");
        var open = await daemon.NextAsync("recording", recording => recording["file"] is not null);

        await daemon.OkAsync("participants", WithdrawAnna);
        Assert.Empty((await daemon.OkAsync("profile"))["profiles"]!.Texts);
        await daemon.PassAsync(seconds: 2);
        Assert.Equal(open.ToJsonString(), daemon.Heard("recording")[^1].ToJsonString());
    }

    [Fact]
    public async Task AWithdrawalThatIsCutShortAtAnyStepIsFinishedBySendingItAgain()
    {
        var disk = new RecorderRig.HookedDisk();
        await using var daemon = new HostedDaemon
        {
            Replace = services =>
                services.AddSingleton(provider => new StudyFolder(
                    Path.Combine(provider.GetRequiredService<DeviceSettings>().StateDir, "study"),
                    disk
                )),
        };
        await daemon.RunAsync(Study);
        await AddAsync(daemon, "annabel");
        await ReplyAsync(daemon, """{"label":"calm"}""");
        await daemon.OkAsync("label", """{"label":"calm","seconds":10}""");
        await daemon.StopAsync();
        var whole = FilesOf(daemon);

        var wasCutShort = true;
        for (var steps = 0; wasCutShort; steps++)
        {
            foreach (var (path, content) in whole)
            {
                daemon.Store(path, Encoding.Latin1.GetBytes(content));
            }

            await daemon.RunAsync();
            var left = steps;
            disk.OnChange = () => _ = left-- > 0 ? 0 : throw new IOException("The power is gone.");
            wasCutShort = (await daemon.RequestAsync("participants", WithdrawAnna))["error"] is not null;
            await daemon.KillAsync();
            disk.OnChange = null;
            if (wasCutShort)
            {
                await daemon.RunAsync();
                Assert.Equal(["annabel"], (await ListAsync(daemon)).Keys);
                await daemon.OkAsync("participants", WithdrawAnna);
                await daemon.StopAsync();
            }

            Assert.True(wasCutShort || steps > 5, $"It took only {steps} steps.");
            Assert.All(FilesOf(daemon), file => Assert.DoesNotMatch(@"annabel|000001_", file.Key + file.Value));
        }
    }

    [Fact]
    public async Task ADamagedTableIsNamedAndNothingIsDeleted()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync(Study);
        await AddAsync(daemon, "annabel");
        await daemon.PassAsync(seconds: 2);
        await AddAsync(daemon, "ben");
        daemon.Store("recordings/participants.csv", "who,when\n"u8.ToArray());

        Assert.Contains("no column 'subject'", (string?)(await daemon.OkAsync("participants"))["problem"]);
        Assert.Contains("participants.csv", await daemon.RefusedAsync("participants", Adding("cleo")));
        Assert.Contains("Nothing was deleted", await daemon.RefusedAsync("participants", WithdrawAnna));
        Assert.Equal(["annabel", "ben"], (await ListAsync(daemon)).Keys);
    }

    private static string Adding(string name) => $$"""{"add":"{{name}}"}""";

    private static Task<JsonNode> AddAsync(HostedDaemon daemon, string name) =>
        daemon.OkAsync("participants", Adding(name));

    private static async Task ReplyAsync(HostedDaemon daemon, string answer)
    {
        await daemon.NextAsync("question", question => question["id"] is not null);
        await daemon.OkAsync("answer", answer);
    }

    private static async Task<OrderedDictionary<string, JsonNode>> ListAsync(HostedDaemon daemon)
    {
        var listed = (await daemon.OkAsync("participants"))["participants"]!.AsArray();
        return new(listed.Select(each => KeyValuePair.Create((string)each!["name"]!, each)));
    }

    private static SortedDictionary<string, string> FilesOf(HostedDaemon daemon) =>
        new(
            Directory
                .GetFiles(daemon.StateDir, "*", SearchOption.AllDirectories)
                .ToDictionary(
                    path => Path.GetRelativePath(daemon.StateDir, path),
                    path => Encoding.Latin1.GetString(File.ReadAllBytes(path))
                ),
            StringComparer.Ordinal
        );

    /// <summary>All that the broker tells a newcomer.</summary>
    private static async Task<string> RetainedAsync(TestBroker broker)
    {
        using var newcomer = await MqttProbe.ConnectAsync(broker.Port);
        await newcomer.PublishAsync("end", "now");
        await newcomer.WaitForAsync("end");
        return string.Join('\n', newcomer.All().Select(message => message.Text));
    }
}
