using System.Text.Json.Nodes;
using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class CheckInTests
{
    private const string Calibration = """{"seconds":10,"rest_seconds":0,"rounds":2}""";
    private const string Brief = """{"seconds":10,"rest_seconds":0}""";

    [Fact]
    public async Task ACheckInScoresTheProfileThenJoinsItAndTheThirdSittingIsHeldOut()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync("recording.start = 'boot'");
        Assert.Contains("Calibrate first", await daemon.RefusedAsync("checkin"));
        Assert.Equal("round", (string?)(await daemon.CalibrateAsync(Calibration))["report"]!["held_out"]);

        await daemon.RunAsync("recording.start = 'boot'");
        Assert.Equal(88, (int)(await daemon.OkAsync("checkin"))["duration_s"]!);
        var second = (await daemon.NextAsync("calibration", step => step.Phase == "done"))["report"]!;
        Assert.InRange((double)second["checkin"]!["balanced_accuracy"]!, 0.5, 1);
        Assert.Equal(("good", "round"), ((string?)second["checkin"]!["match"], (string?)second["held_out"]));
        Assert.StartsWith("Before it learnt today's round", (string?)second["advice"]);

        await daemon.RunAsync("recording.start = 'boot'");
        var third = await CheckInAsync(daemon);
        Assert.Equal(("verified", "session"), (third.Trust, (string?)third["held_out"]));
        Assert.Equal([(1, false, 8), (2, true, 4), (3, true, 4)], await SittingsAsync(daemon));

        var table = Path.Combine(daemon.StateDir, "recordings", "trials.csv");
        await daemon.StopAsync();
        var evaluated = await EdgeEmoProgram.RunAsync("evaluate", table, "--split", "session", "--no-control");
        Assert.Contains("sitting", evaluated.Succeeded());
    }

    [Fact]
    public async Task CheckInsOfOneSittingAreNotTakenForSeveralAndCanBeUndone()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Calibration);
        await CheckInAsync(daemon);

        Assert.Equal("round", (string?)(await CheckInAsync(daemon))["held_out"]);
        Assert.Equal([(1, false, 8), (1, true, 8)], await SittingsAsync(daemon));
        Assert.Equal(12, (int)(await daemon.OkAsync("profile", """{"rollback":true}"""))["trials"]!);

        await daemon.OkAsync("checkin");
        await daemon.PassAsync(30);
        await daemon.OkAsync("wearer", """{"name":"ben"}""");
        await daemon.OkAsync("wearer", """{"name":"default"}""");
        Assert.Equal([(1, false, 8), (1, true, 4)], await SittingsAsync(daemon));
    }

    [Fact]
    public async Task TheFigureIsThatOfTheProfileBeforeItLearnt()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Calibration);
        await daemon.StopAsync();

        // The same signal under the next label's name, so that the profile is always wrong.
        var path = Path.Combine(daemon.StateDir, "profiles", "default.profile");
        var profile = ProfileFile.Read(path);
        var labels = profile.Model!.Labels.ToList();
        Trial[] mixedUp =
        [
            .. profile.Trials.Select(trial => trial with { Label = labels[(labels.IndexOf(trial.Label!) + 1) % 4] }),
        ];
        var (model, report) = Trainer.Train(mixedUp, profile.Options);
        ProfileFile.Write(path, new Profile(mixedUp, profile.Options, model, report));

        await daemon.RunAsync();
        var checkIn = (await CheckInAsync(daemon, """{"seconds":16,"rest_seconds":0}"""))["checkin"]!;
        Assert.InRange((double)checkIn["balanced_accuracy"]!, 0, 0.2);
    }

    [Fact]
    public async Task InAFullProfileTheOldestCheckInMakesRoom()
    {
        // Room for the calibration's 80 seconds and two check-ins of 40.
        static bool Fits(long bytes) => new TrainingMemory(bytes).Fits(Core.Signal.Montage.Epoc, new(), 160, 4);
        var room = Enumerable.Range(1, 1000).Select(tenths => tenths * 100_000L).First(Fits);
        await using var daemon = new HostedDaemon
        {
            Replace = services => services.AddSingleton(new TrainingMemory(room)),
        };
        await daemon.RunAsync();
        await daemon.CalibrateAsync(Calibration);
        await CheckInAsync(daemon);
        Assert.DoesNotContain("made room", (string?)(await CheckInAsync(daemon))["advice"]);

        Assert.Contains("oldest check-in made room", (string?)(await CheckInAsync(daemon))["advice"]);
        var rounds = (await daemon.OkAsync("trials"))["trials"]!.AsArray().Select(trial => (int)trial!["round"]!);
        Assert.Equal([1, 2, 4, 5], rounds.Distinct());
    }

    private static async Task<JsonNode> CheckInAsync(HostedDaemon daemon, string json = Brief)
    {
        var since = daemon.Probe.Now;
        await daemon.OkAsync("checkin", json);
        var outcome = await daemon.NextAsync("calibration", step => step.Phase is "done" or "failed", since);
        Assert.Equal("done", outcome.Phase);
        return outcome["report"]!;
    }

    private static async Task<IEnumerable<(int Sitting, bool IsCheckIn, int Trials)>> SittingsAsync(
        HostedDaemon daemon
    ) =>
        (await daemon.OkAsync("trials"))["trials"]!
            .AsArray()
            .CountBy(trial => (Sitting: (int)trial!["session"]!, IsCheckIn: (bool)trial["checkin"]!))
            .Select(group => (group.Key.Sitting, group.Key.IsCheckIn, group.Value));
}
