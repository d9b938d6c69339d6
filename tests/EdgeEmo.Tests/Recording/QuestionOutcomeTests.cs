using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Storage.Studies;
using static EdgeEmo.Tests.Recording.RecorderRig;

namespace EdgeEmo.Tests.Recording;

public sealed class QuestionOutcomeTests
{
    private const string Config = "recording.start = 'boot'\nsampling = { every_minutes = 0.2, seconds = 5 }";

    [Fact]
    public async Task EveryQuestionIsStoredWithWhatBecameOfIt()
    {
        await using var rig = await StartAsync(Config);
        await rig.OkAsync("wearer", """{"name":"anna"}""");
        await AskAsync(rig);
        rig.Clock.Advance(TimeSpan.FromSeconds(7.5));
        await rig.OkAsync("answer", """{"label":"calm","valence":7,"arousal":3}""");
        await AskAsync(rig);
        await rig.OkAsync("answer", """{"skip":true}""");
        await AskAsync(rig);
        await PassAsync(rig, seconds: 150);
        await PassAsync(rig, seconds: 150);
        await AskAsync(rig);

        // The last row is what a kill would leave.
        Assert.Equal(
            """
            id,subject,start_s,asked_s,outcome,cause,delay_s,reminded,label,valence,arousal
            1,anna,7,12,answered,,7.5,0,calm,7,3
            2,anna,19,24,skipped,,0,0,,,
            3,anna,31,36,missed,,,1,,,
            4,anna,43,48,withdrawn,unfinished,,0,,,

            """,
            File.ReadAllText(rig.PathOf(rig.Study.List()[0].Name + StudyQuestions.Extension))
        );
        Assert.Equal(new Rating(7, 3), Stored(rig)[0].Rating);
        Assert.Contains("It ran out of time", await rig.RefusedAsync("answer", """{"id":3,"label":"sad"}"""));
        Assert.Contains("has its answer already", await rig.RefusedAsync("answer", """{"id":1,"label":"sad"}"""));
    }

    [Fact]
    public async Task ThereIsOneReminderWhenHalfOfTheTimeHasGone()
    {
        await using var rig = await StartAsync(Config);
        await AskAsync(rig);
        var said = new List<(bool, int)>();
        foreach (var seconds in (int[])[149, 1, 100])
        {
            await PassAsync(rig, seconds);
            var question = await rig.RetainedAsync("question");
            said.Add(((bool)question["reminded"]!, (int)question["left_s"]!));
        }

        Assert.Equal([(false, 300), (true, 150), (true, 150)], said);
    }

    [Theory]
    [InlineData("pause", "{}", WithdrawalCause.Paused, "ended with the pause")]
    [InlineData("record", """{"on":false}""", WithdrawalCause.Stopped, "ended when the recording stopped")]
    [InlineData("wearer", """{"name":"ben"}""", WithdrawalCause.Wearer, "ended when the wearer changed")]
    public async Task AQuestionThatIsCutShortSaysWhy(string action, string json, WithdrawalCause cause, string why)
    {
        await using var rig = await StartAsync(Config);
        var key = await AskAsync(rig);

        await rig.OkAsync(action, json);
        await PassAsync(rig, seconds: 1);

        Assert.Contains(why, await rig.RefusedAsync("answer", $$"""{"key":"{{key}}","label":"calm"}"""));
        var row = Assert.Single(Stored(rig));
        Assert.Equal((QuestionOutcome.Withdrawn, cause, null), (row.Outcome, row.Cause, row.DelaySeconds));
    }

    [Fact]
    public async Task ALateAnswerNeverLandsUnderTheNextPerson()
    {
        await using var rig = await StartAsync(Config);
        await rig.OkAsync("wearer", """{"name":"anna"}""");
        var annas = await AskAsync(rig);
        await rig.OkAsync("wearer", """{"name":"ben"}""");
        var bens = await AskAsync(rig);

        Assert.Contains("wearer changed", await rig.RefusedAsync("answer", $$"""{"key":"{{annas}}","label":"sad"}"""));
        Assert.Contains("wearer changed", await rig.RefusedAsync("answer", """{"id":1,"label":"sad"}"""));
        Assert.Contains("the wearer before", await rig.RefusedAsync("answer", """{"label":"sad"}"""));
        Assert.Contains("last started", await rig.RefusedAsync("answer", """{"id":2,"key":"r0s9","label":"sad"}"""));
        await rig.OkAsync("answer", $$"""{"key":"{{bens}}","label":"calm"}""");

        Assert.Equal([("anna", null), ("ben", "calm")], Stored(rig).Select(row => (row.Subject, row.Label)));
    }

    [Fact]
    public async Task TheTableGoesWithItsRecordingAndDoesNotComeBack()
    {
        await using var rig = await StartAsync($"recording.rotate_minutes = 0.25\n{Config}");
        await AskAsync(rig);
        rig.Send(5);
        await rig.SettleAsync();
        var first = rig.Study.List()[0];
        Assert.Contains(first.Name + StudyQuestions.Extension, first.Files);

        await rig.OkAsync("recordings", $$"""{"delete":"{{first.Name}}"}""");

        Assert.Contains("no longer in the study", await rig.RefusedAsync("answer", """{"label":"calm"}"""));
        Assert.Empty(Directory.GetFiles(rig.Study.Folder, $"{first.Name}.*"));
    }

    [Fact]
    public async Task AFailedWriteIsReportedAndMadeUpForByTheNext()
    {
        await using var rig = await StartAsync(Config);
        await AskAsync(rig);
        rig.Disk.OnSync = () => throw new IOException("The card is worn out.");
        await rig.OkAsync("answer", """{"skip":true}""");
        rig.Disk.OnSync = null;
        Assert.Contains("worn out", rig.Get<HealthTracker>().Problems["questions"]);

        await AskAsync(rig);

        Assert.Equal(QuestionOutcome.Skipped, Stored(rig)[0].Outcome);
        Assert.DoesNotContain("questions", rig.Get<HealthTracker>().Problems.Keys);
    }

    private static List<StudyQuestion> Stored(RecorderRig rig) =>
        [.. rig.Study.List().SelectMany(recording => StudyQuestions.Read(rig.Study, recording.Name))];

    /// <summary>Gives the question's key.</summary>
    private static async Task<string> AskAsync(RecorderRig rig)
    {
        for (var second = 0; second < 60; second++)
        {
            rig.Send(1);
            if ((string?)(await rig.RetainedAsync("question"))["key"] is { } key)
            {
                return key;
            }
        }

        throw new TimeoutException("No question came.");
    }

    private static Task PassAsync(RecorderRig rig, int seconds)
    {
        rig.Clock.Advance(TimeSpan.FromSeconds(seconds));
        rig.Send(1);
        return rig.SettleAsync();
    }
}
