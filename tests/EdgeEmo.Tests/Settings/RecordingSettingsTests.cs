namespace EdgeEmo.Tests.Settings;

public sealed class RecordingSettingsTests
{
    [Fact]
    public async Task NewSettingsReachARunningRecordingAndLoseNoneOfIt()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("recording.min_free_mb = 1");
        await daemon.SetAsync(""" "recording.start":"boot","sampling.every_minutes":0.2,"sampling.seconds":10 """);
        var question = await daemon.NextAsync("question", question => question["id"] is not null);

        // The open question keeps its ten seconds.
        await daemon.SetAsync(""" "recording.start":"command","sampling.every_minutes":0,"sampling.seconds":5 """);
        var answer = await daemon.OkAsync("answer", """{"label":"calm"}""");
        Assert.Equal((int)question["id"]!, (int?)answer["id"]);
        Assert.Equal(10, (double)answer["end_s"]! - (double)answer["start_s"]!);
        await daemon.PassAsync(seconds: 3);
        Assert.Equal(1, (int?)(await daemon.OkAsync("recordings"))["count"]);

        await daemon.SetAsync(""" "recording.rotate_minutes":0.1 """);
        await daemon.PassAsync(seconds: 10);
        await daemon.OkAsync("record", """{"on":false}""");
        var recordings = (await daemon.OkAsync("recordings"))["recordings"]!.AsArray();
        Assert.Equal(3, recordings.Count);
        var fromT = (int)daemon.Heard("recording").First(status => status["file"] is not null)["from_t"]!;
        Assert.Equal(daemon.Heard("state")[^1].T - fromT, recordings.Sum(recording => (int)recording!["seconds"]!));
    }

    [Theory]
    [InlineData("recording.keep_mb")]
    [InlineData("recording.keep_hours")]
    public async Task ALimitThatWouldDeleteRecordingsAtOnceIsRefused(string key)
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync("recording = { start = 'boot', rotate_minutes = 0.1, min_free_mb = 1 }");
        await daemon.PassAsync(seconds: 15);
        var refusal = await daemon.AskSettingsAsync($$$"""{"set":{"{{{key}}}":0.001}}""");
        Assert.Equal(key, (string?)refusal["field"]);
        Assert.Contains("would be deleted at once", (string?)refusal["error"]);
        Assert.Equal("50 page", (await daemon.SetAsync($""" "{key}":50 """)).Setting(key));
    }
}
