using EdgeEmo.Cli;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class EverydayTests
{
    private const string Brief = """{"seconds":8,"rest_seconds":1}""";
    private const string BriefEveryday = """{"preset":"everyday","rounds":1,"seconds":8,"rest_seconds":1}""";
    private const string SameWords =
        """{"labels":["calm","focused","stressed"],"rounds":1,"seconds":8,"rest_seconds":1}""";

    private static readonly string[] Tasks = ["calm breathing", "focused stroop", "stressed arithmetic"];
    private static readonly string[] Recalled = ["calm ", "focused ", "stressed "];

    [Fact]
    public async Task ThePresetTakesSevenMinutesAndTheSimulatorActsItsThreeLabels()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        var plan = await daemon.OkAsync("calibrate", """{"preset":"Everyday"}""");
        Assert.Equal((5, 420, null), ((int)plan["rounds"]!, (int)plan["duration_s"]!, (string?)plan["warning"]));
        await daemon.PassAsync(seconds: 400);
        Assert.Equal(
            "verified",
            (await daemon.NextAsync("calibration", step => step.Phase == "done"))["report"]!.Trust
        );
        Assert.Equal(Tasks, CuesSince(daemon, 0));
        foreach (var label in plan["labels"]!.Texts)
        {
            await daemon.NextAsync("state", state => (string?)state["emotion"] == label);
        }
    }

    [Fact]
    public async Task LaterRoundsAskForEachLabelAsItsProfileLearntIt()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(BriefEveryday);
        await daemon.OkAsync("label", """{"label":"calm","seconds":5}""");
        await daemon.RunAsync();
        Assert.Equal(Tasks, await CuesOfAsync(daemon, "checkin", Brief));
        Assert.Equal(Tasks, await CuesOfAsync(daemon, "calibrate", SameWords.Replace("}", ""","append":true}""")));

        Assert.Equal(Recalled, await CuesOfAsync(daemon, "calibrate", SameWords));
        Assert.Equal(Recalled, await CuesOfAsync(daemon, "checkin", Brief));
        await daemon.OkAsync("wearer", """{"name":"ben"}""");
        Assert.Equal(
            ["calm breathing", "sad "],
            await CuesOfAsync(daemon, "calibrate", BriefEveryday.Replace("}", ""","labels":["Calm","sad"]}"""))
        );
    }

    [Fact]
    public async Task ACheckInIsDueInEachLaterSittingUntilItIsDone()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        async Task<bool> IsDueAsync() => (bool)(await daemon.OkAsync("profile"))["checkin_due"]!;

        Assert.False(await IsDueAsync());
        await daemon.CalibrateAsync(BriefEveryday);
        Assert.False(await IsDueAsync());
        await daemon.RunAsync();
        Assert.False(await IsDueAsync());
        await daemon.NextAsync("status", status => (bool)status["checkin_due"]!);
        await CuesOfAsync(daemon, "checkin", Brief);
        Assert.False(await IsDueAsync());
        await daemon.OkAsync("wearer", """{"guest":true}""");
        await daemon.OkAsync("wearer", """{"name":"default"}""");
        Assert.True(await IsDueAsync());
    }

    [Fact]
    public async Task ACheckInInTheTerminalGivesTheTasks()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(BriefEveryday);
        var checkingIn = EdgeEmoProgram.RunAsync("checkin", "--mqtt", daemon.BrokerUrl);
        await daemon.WaitForAsync("response/checkin");
        await daemon.NextAsync("calibration", step => step.Phase == "done");
        var terminal = await checkingIn;
        terminal.Succeeded();
        Assert.Matches(@"calm for 25 s\. Breathe slowly.*\n    in\n    in \.\.\.\n    out\n", terminal.Error);
        Assert.Matches(@"focused for 25 s\. Does each word.*\n(    \S+ (RED|GREEN|BLUE|YELLOW)\n){10}", terminal.Error);
        Assert.Matches(@"stressed for 25 s\. Is each sum.*\n(    \d\d - \d\d = \d+\n){10}", terminal.Error);
    }

    [Fact]
    public void ATerminalShowsColourWordsInOnePlaceAndAboutHalfInTheirOwnColour()
    {
        var screen = new StringWriter();
        var tasks = new TerminalTasks(screen, isTerminal: true, new Random(1));
        var step = new CalibrationMessage(
            CalibrationPhase.Trial,
            "focused",
            null,
            1,
            1,
            1,
            1,
            0,
            250,
            null,
            null,
            null,
            EvokingTask.Stroop
        );
        for (var remaining = 250; remaining > 0; remaining--)
        {
            tasks.Show(step with { RemainingSeconds = remaining });
        }

        tasks.Show(step with { Phase = CalibrationPhase.Rest });
        var items = screen.ToString().Split("\r\e[K");
        string[] matching = ["91mRED", "92mGREEN", "94mBLUE", "93mYELLOW"];
        Assert.Equal((102, ""), (items.Length, items[^1]));
        Assert.DoesNotContain('\n', screen.ToString());
        Assert.InRange(items.Count(item => matching.Any(item.Contains)), 35, 65);
    }

    private static async Task<string[]> CuesOfAsync(HostedDaemon daemon, string action, string request)
    {
        var since = daemon.Probe.Now;
        await daemon.OkAsync(action, request);
        await daemon.NextAsync("calibration", step => step.Phase == "done", since);
        return CuesSince(daemon, since);
    }

    /// <summary>Each label with its task, as both the rests and the trials give them.</summary>
    private static string[] CuesSince(HostedDaemon daemon, int since) =>
        [
            .. daemon
                .Heard("calibration", since)
                .Where(step => step.Phase is "rest" or "trial")
                .Select(step => $"{step["label"] ?? step["next_label"]} {step["task"]}")
                .Distinct()
                .Order(),
        ];
}
