using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.Time;

/// <summary>A Pi with no network, whose clock is where its last shutdown left it.</summary>
public sealed class ClockTests : IAsyncDisposable
{
    private const string Config = "recording.min_free_mb = 1";
    private static readonly TimeSpan Behind = TimeSpan.FromDays(-40);

    private readonly HostedDaemon _daemon = new();

    public ClockTests() => _daemon.SystemClock.SetWrongBy(Behind);

    private DateTimeOffset Truth => _daemon.Clock.GetUtcNow();

    public ValueTask DisposeAsync() => _daemon.DisposeAsync();

    [Fact]
    public async Task APhoneDatesTheRecordingsOfThisBootAndOfNoOther()
    {
        await _daemon.RunAsync(Config);
        var ofLastBoot = await RecordAsync();
        await RebootAsync();
        var beforeStep = await RecordAsync();
        _daemon.SystemClock.SetWrongBy(TimeSpan.FromHours(-5));
        await _daemon.RunAfterKillAsync(Config);
        var afterStep = await RecordAsync();
        Assert.Equal("unsynchronised", (string?)_daemon.Heard("health")[^1]["clock"]);

        var reply = await SendTimeAsync(Truth);
        Assert.Equal(
            (true, 2, 5 * 3600.0),
            ((bool)reply["taken"]!, (int)reply["redated"]!, (double)reply["offset_s"]!)
        );
        await _daemon.WaitForAsync("health", health => (string?)health["clock"] == "phone");
        var afterPhone = await RecordAsync();
        await AssertListedAsync(
            (ofLastBoot + Behind, "unsynchronised"),
            (beforeStep, "phone"),
            (afterStep, "phone"),
            (afterPhone, "phone")
        );
    }

    [Fact]
    public async Task APhonesTimeOutlastsAKillAndAStepButNotAReboot()
    {
        await _daemon.RunAsync(Config);
        await SendTimeAsync(Truth);
        await _daemon.RunAfterKillAsync(Config);
        _daemon.SystemClock.SetWrongBy(TimeSpan.FromDays(3));
        await _daemon.PassAsync(12);
        Assert.Equal(Truth, _daemon.Heard("state")[^1].Time);

        await RebootAsync();
        var reply = await _daemon.OkAsync("clock");
        Assert.Equal((Truth.AddDays(3), "unsynchronised"), (reply.Time, (string?)reply["source"]));
    }

    [Fact]
    public async Task AWrongPhoneIsCorrectedByAnotherAndBothByATimeServer()
    {
        await _daemon.RunAsync(Config);
        await SendTimeAsync(Truth.AddYears(1));
        var start = await RecordAsync();
        Assert.Equal(1, (int)(await SendTimeAsync(Truth.AddMinutes(2)))["redated"]!);
        Assert.Equal(0, (int)(await SendTimeAsync(Truth.AddSeconds(121)))["redated"]!);

        _daemon.SystemClock.Synchronise();
        await _daemon.NextAsync("health", health => (string?)health["clock"] == "synchronised");
        await AssertListedAsync((start, "synchronised"));
        var ignored = await SendTimeAsync(Truth.AddDays(1));
        Assert.Equal((false, Truth), ((bool)ignored["taken"]!, ignored.Time));

        // The time server is gone by the next start, and somebody has moved the clock.
        _daemon.SystemClock.SetWrongBy(Behind);
        await _daemon.RunAfterKillAsync(Config);
        Assert.Equal(Truth, (await _daemon.OkAsync("clock")).Time);
    }

    [Fact]
    public async Task AClockThatWasSynchronisedWhileTheDaemonWasDownDatesItsRecordings()
    {
        await _daemon.RunAsync(Config);
        var start = await RecordAsync();
        await _daemon.StopAsync();
        _daemon.SystemClock.Synchronise();
        await _daemon.RunAsync(Config);
        await AssertListedAsync((start, "synchronised"));
    }

    [Fact]
    public async Task ATimeIsTakenInEachUsualFormAndAnImplausibleOneChangesNothing()
    {
        await _daemon.RunAsync(Config);
        (string Time, string Cause)[] refused =
        [
            ("0", "too far in the past"),
            ("\"2001-01-01T00:00:00Z\"", "too far in the past"),
            ("\"2099-01-01T00:00:00Z\"", "too far in the future"),
            ("1798761600000", "not milliseconds"),
            ("-5", "far from today"),
            ("\"2027-01-01T00:00:00\"", "with its zone"),
            ("\"NaN\"", "cannot be read"),
            ("true", "ISO 8601 text or Unix seconds"),
        ];
        foreach (var (time, cause) in refused)
        {
            Assert.Contains(cause, await _daemon.RefusedAsync("clock", $$"""{"time":{{time}}}"""));
        }

        Assert.Equal("unsynchronised", (string?)(await _daemon.OkAsync("clock"))["source"]);
        string[] forms =
        [
            "1798761600",
            "\"1798761600.0\"",
            "\"2027-01-01T00:00:00.000Z\"",
            "\"2027-01-01t00:00z\"",
            "\"2027-01-01T01:00:00+0100\"",
            "\"2027-01-01T01:00:00+01\"",
            "\" 2026-12-31 19:00:00,000000000-05:00\"",
            "\"20270101T000000Z\"",
        ];
        foreach (var time in forms)
        {
            var reply = await _daemon.OkAsync("clock", $$"""{"time":{{time}}}""");
            Assert.Equal("2027-01-01T00:00:00.000Z", (string?)reply["time"]);
        }
    }

    [Fact]
    public async Task ARecordingWithNoFileOfItsTimeOrADamagedOneHasAnUnknownSource()
    {
        await _daemon.RunAsync(Config);
        var (first, second) = (await RecordAsync(), await RecordAsync());
        var files = Directory.GetFiles(Path.Combine(_daemon.StateDir, "recordings"), "*.time.json").Order().ToList();
        File.Delete(files[0]);
        File.WriteAllText(files[1], """{"version":1,"source":5}""");

        await SendTimeAsync(Truth);
        await AssertListedAsync((first + Behind, "unknown"), (second + Behind, "unknown"));
    }

    private Task<JsonNode> SendTimeAsync(DateTimeOffset time) =>
        _daemon.OkAsync("clock", $$"""{"time":"{{time:O}}"}""");

    private async Task RebootAsync()
    {
        await _daemon.StopAsync();
        _daemon.SystemClock.Reboot();
        await _daemon.RunAsync(Config);
    }

    /// <summary>Gives the true time of its start.</summary>
    private async Task<DateTimeOffset> RecordAsync()
    {
        await _daemon.PassAsync(2);
        var start = Truth;
        await _daemon.OkAsync("record");
        await _daemon.PassAsync(3);
        await _daemon.OkAsync("record", """{"on":false}""");
        return start;
    }

    private async Task AssertListedAsync(params (DateTimeOffset Start, string Source)[] oldestFirst)
    {
        var listed = (await _daemon.OkAsync("recordings"))["recordings"]!.AsArray().Reverse().ToList();
        Assert.Equal(oldestFirst.Select(each => each.Source), listed.Select(each => (string?)each!["time_source"]));
        foreach (var (expected, recording) in oldestFirst.Zip(listed))
        {
            // A file starts with a whole second of the engine's.
            Assert.Equal(expected.Start, (DateTimeOffset)recording!["start"]!, TimeSpan.FromSeconds(1));
        }
    }
}
