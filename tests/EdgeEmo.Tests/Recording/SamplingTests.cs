using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Storage.Trials;
using static EdgeEmo.Tests.Recording.RecorderRig;

namespace EdgeEmo.Tests.Recording;

public sealed class SamplingTests
{
    private const string EveryHalfMinute = "recording.start = 'boot'\n[sampling]\nevery_minutes = 0.5\nseconds = 10";

    [Fact]
    public async Task AnAnswerIsStoredWithTheEegBeforeItsQuestion()
    {
        await using var rig = await StartAsync(EveryHalfMinute);
        rig.Send(29);
        Assert.Contains("No question is open", await rig.RefusedAsync("answer", """{"label":"calm"}"""));
        rig.Send(11);
        Assert.Equal(
            """{"id":1,"t":30,"seconds":10,"answer_s":300,"key":"r1s30","left_s":300,"reminded":false}""",
            (await rig.RetainedAsync("question")).ToJsonString()
        );

        Assert.Contains("Question 2 is not open", await rig.RefusedAsync("answer", """{"id":2,"label":"calm"}"""));
        Assert.Contains("from 1 to 9", await rig.RefusedAsync("answer", """{"valence":12,"arousal":3}"""));
        Assert.Contains("Answer with", await rig.RefusedAsync("answer"));
        await rig.OkAsync("answer", """{"id":1,"valence":7,"arousal":3}""");

        var row = Assert.Single(TrialTable.Read(rig.PathOf("trials.csv")));
        Assert.Equal(
            (20, 30, new Rating(7, 3), "question"),
            (row.StartSeconds, row.EndSeconds, row.Rating, row.Columns["origin"])
        );
        Assert.Null((await rig.RetainedAsync("question"))["id"]);
    }

    [Fact]
    public async Task AQuestionWaitsForUsableEegAndExpiresUnanswered()
    {
        await using var rig = await StartAsync(EveryHalfMinute);
        rig.Send(40, isWorn: false);
        Assert.Null((await rig.RetainedAsync("question"))["id"]);
        rig.Send(12);
        Assert.InRange((int)(await rig.RetainedAsync("question"))["t"]!, 47, 52);

        rig.Clock.Advance(TimeSpan.FromMinutes(5));
        rig.Send(1);

        Assert.Null((await rig.RetainedAsync("question"))["id"]);
        Assert.False(rig.Study.Trials.Exists);
    }

    [Fact]
    public async Task RandomIntervalsVaryWithinTheirBounds()
    {
        await using var rig = await StartAsync(
            "recording.start = 'boot'\n[sampling]\nevery_minutes = [0.1, 0.2]\nseconds = 3"
        );
        var times = new List<int>();
        while (times.Count < 15)
        {
            rig.Send(1);
            if ((int?)(await rig.RetainedAsync("question"))["t"] is { } t)
            {
                times.Add(t);
                await rig.OkAsync("answer", """{"skip":true}""");
            }
        }

        var intervals = times.Zip(times.Skip(1), (before, after) => after - before).ToHashSet();
        Assert.Subset(Enumerable.Range(6, 7).ToHashSet(), intervals);
        Assert.True(intervals.Count > 1);
    }

    [Fact]
    public async Task ATrialAcrossTwoFilesKeepsItsLongerPartAndOneNotRecordedIsLeftOut()
    {
        await using var rig = await StartAsync("recording.rotate_minutes = 0.2");
        var events = rig.Get<CalibrationEvents>();
        rig.Send(10);
        await rig.OkAsync("record");
        rig.Send(20);

        events.KeepTrial(new KeptTrial(19, 30, "calm", 2, null));
        events.RateLastTrial(new Rating(8, 2));
        events.KeepTrial(new KeptTrial(0, 10, "sad", null, null));
        events.RateLastTrial(new Rating(1, 1));
        await rig.SettleAsync();

        var row = Assert.Single(TrialTable.Read(rig.PathOf("trials.csv")));
        Assert.Equal(
            ("000002", 0, 8, "calm", "2", new Rating(8, 2)),
            (Path.GetFileName(row.File)[..6], row.StartSeconds, row.EndSeconds, row.Label, row.Round, row.Rating)
        );
    }

    [Theory]
    [InlineData("[40, 20]", "the shortest and the longest")]
    [InlineData("0.25", "shorter than the 30 s")]
    public void AnImpossibleIntervalIsRefusedWithItsLine(string minutes, string cause)
    {
        var refusal = Assert.Throws<InputException>(() =>
            DaemonHost.Configure(ConfigFile.Parse($"[sampling]\nevery_minutes = {minutes}"))
        );
        Assert.Matches($"line 2: sampling.every_minutes .*{cause}", refusal.Message);
    }
}
