using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Browser.Tests;

/// <summary>
/// A whole study from a phone. The replay is one real person after another, and changes head in the second that is
/// under way when the researcher adds the next. The device's own clock is weeks behind.
/// </summary>
[Collection(nameof(Chromium))]
public sealed class FieldStudyTests(Chromium.Shared chromium) : IAsyncDisposable
{
    private const int RateHz = 128;
    private const int TurnSeconds = 30;
    private const int AskedAboutSeconds = 5;
    private const string Config = """
        recording = { start = "boot", min_free_mb = 1 }
        sampling = { every_minutes = 0.2, seconds = 5 }
        """;

    private static readonly string[] People = ["S01", "S03", "S05"];

    private readonly TempFolder _folder = new();
    private readonly HostedDaemon _daemon = new() { ServesPage = true };
    private readonly List<Turn> _turns = [];
    private TimeSpan _phoneAhead;

    [Fact]
    public async Task MneFindsEachOfThreeParticipantsUnderTheRightNameAndTimeAfterAKill()
    {
        var python = Prerequisite.Python("mne");
        _daemon.SystemClock.SetWrongBy(TimeSpan.FromDays(-40));
        _daemon.Source = Replay("first.csv", ("S01", FromSecond: 0), ("S03", FromSecond: 0));
        await _daemon.RunAsync(Config);
        await using var phone = await OpenAndSetTheClockAsync();
        await phone.AddAsync("P01");
        await TakeTurnAsync(phone, "P01", valence: 2, untilT: TurnSeconds);
        await phone.AddAsync("Zoë");
        await TakeTurnAsync(phone, "Zoë", valence: 4, untilT: 2 * TurnSeconds);

        _daemon.Source = Replay("second.csv", ("S03", FromSecond: 60), ("S05", FromSecond: 0));
        await _daemon.RunAfterKillAsync(Config);
        await phone.Page.ReloadAsync();
        await TakeTurnAsync(phone, "Zoë", valence: 6, untilT: TurnSeconds);
        await phone.AddAsync("P-03");
        await TakeTurnAsync(phone, "P-03", valence: 8, untilT: 2 * TurnSeconds);
        await phone.PressAsync("Stop recording");
        await Expect(phone.Participant("Zoë").Locator("dd").Last).ToHaveTextAsync("2 of 4");
        await phone.AssertAccessibleAsync();

        await ZipFile.ExtractToDirectoryAsync(await phone.DownloadAsync("BIDS of the whole"), _folder.File("bids"));
        var script = Path.Combine(Prerequisite.RepositoryRoot, "tests/EdgeEmo.Browser.Tests/read_study.py");
        var read = await ProcessResult.RunAsync(python, [script, _folder.File("bids"), .. People.Select(Original)]);
        var runs = read.Json().AsArray().Select(run => run!).ToList();
        Assert.Equal(["P01", "Zoë", "Zoë", "P-03"], runs.Select(run => (string?)run["name"]));

        // The kill takes the two seconds that were not yet synced.
        string[] eeg = ["S01 0-30 s", "S03 0-27 s", "S03 60-90 s", "S05 0-29 s"];
        Assert.Equal(eeg, runs.Select(run => (string?)run["eeg"]));
        Assert.All(_turns.Zip(runs), pair => AssertRunIsOf(pair.First, pair.Second));

        await using var own = await ZipFile.OpenReadAsync(await phone.DownloadAsync("Raw files of Zoë"));
        var numbers = own
            .Entries.Select(entry => entry.Name)
            .Where(name => name.EndsWith(".edf"))
            .Select(name => name[..6]);
        Assert.Equal(["000002", "000003"], numbers);
    }

    public async ValueTask DisposeAsync()
    {
        await _daemon.DisposeAsync();
        _folder.Dispose();
    }

    private static string Original(string person) => Prerequisite.Data($"data/dasps/{person}.edf");

    private static void AssertRunIsOf(Turn turn, JsonNode run)
    {
        // An EDF header has whole seconds, and a replay's first sample is up to one ahead of the clock.
        Assert.Equal(turn.Start, (DateTimeOffset)run["start"]!, TimeSpan.FromSeconds(1.5));
        Assert.Equal(turn.Start, (DateTimeOffset)run["acq_time"]!, TimeSpan.FromSeconds(1.5));

        var notes = run["annotations"]!;
        var rating = $"rating/valence={turn.Valence}/arousal=5";
        Assert.Equal([turn.Marker], notes.Keys.Where(text => text.StartsWith("door")));
        Assert.InRange((double)notes[turn.Marker]!, turn.MarkedSeconds, turn.MarkedSeconds + 1);
        Assert.Equal([rating], notes.Keys.Where(text => text.StartsWith("rating/")));
        Assert.Equal(turn.AskedSeconds - AskedAboutSeconds, (double)notes[rating]!);

        var events = run["events"]!.AsArray().ToLookup(row => (string?)row!["kind"]);
        Assert.Equal($"{turn.Valence}", (string?)Assert.Single(events["trial"])!["valence"]);
        var outcomes = events["question"].Select(row => (string?)row!["trial_type"]);
        Assert.Equal(["question/answered", "question/withdrawn"], outcomes);
    }

    /// <summary>A recording of two people in turn, each for one second more than their turn.</summary>
    private string Replay(string file, params (string Person, int FromSecond)[] parts)
    {
        using var text = new StreamWriter(_folder.File(file));
        foreach (var (index, (person, fromSecond)) in parts.Index())
        {
            using var recording = RecordingFile.Open(Original(person));
            var electrodes = recording.Format.Montage.Names;
            text.Write(index == 0 ? $"Sample rate = {RateHz}\n{string.Join(',', electrodes)}\n" : "");
            var sample = new float[electrodes.Count];
            for (var place = 0; place < (fromSecond + TurnSeconds + 1) * RateHz; place++)
            {
                Assert.Equal(1, recording.Read(sample).Samples);
                if (place >= fromSecond * RateHz)
                {
                    text.WriteLine(string.Join(',', sample.Select(uv => uv.ToString(CultureInfo.InvariantCulture))));
                }
            }
        }

        return _folder.File(file);
    }

    private async Task<Phone> OpenAndSetTheClockAsync()
    {
        var before = DateTimeOffset.UtcNow.AddSeconds(-1);
        var phone = await chromium.OpenAsync(_daemon, "#study");
        await _daemon.WaitForAsync("health", health => (string?)health["clock"] == "phone");
        var taken = (await _daemon.OkAsync("clock")).Time;
        Assert.InRange(taken, before, DateTimeOffset.UtcNow);
        _phoneAhead = taken - _daemon.Clock.GetUtcNow();
        return phone;
    }

    /// <summary>Answers the first question and sets a marker. The second question is still open at the end.</summary>
    private async Task TakeTurnAsync(Phone phone, string name, int valence, int untilT)
    {
        await PassAsync(seconds: 14);
        var askedT = _daemon.Heard("question")[^1].T;
        await phone[$"#prompt [name='valence'][value='{valence}']"].CheckAsync();
        await phone["#prompt [name='arousal'][value='5']"].CheckAsync();
        await phone.PressAsync("Send answer");
        await Expect(phone["#toast"]).ToContainTextAsync("Your answer is stored");
        var marker = $"door {_turns.Count + 1} of {name}";
        await phone["#mark-text"].FillAsync(marker);
        await phone.PressAsync("Mark");
        await Expect(phone["#toast"]).ToContainTextAsync(marker);

        var fromT = (int)_daemon.Heard("recording")[^1]["from_t"]!;
        var nowT = _daemon.Heard("state")[^1].T;
        var start = _daemon.Clock.GetUtcNow() + _phoneAhead - TimeSpan.FromSeconds(nowT - fromT);
        _turns.Add(new Turn(start, valence, marker, askedT - fromT, nowT - fromT));
        await PassAsync(untilT - nowT);
        await Expect(phone["#prompt"]).ToBeVisibleAsync();
    }

    /// <summary>The recorder is asked after each second, so that it never lags, however busy the machine is.</summary>
    private async Task PassAsync(int seconds)
    {
        for (var second = 0; second < seconds; second++)
        {
            await _daemon.PassAsync(seconds: 1);
            await _daemon.OkAsync("recordings");
        }
    }

    private sealed record Turn(DateTimeOffset Start, int Valence, string Marker, int AskedSeconds, int MarkedSeconds);
}
