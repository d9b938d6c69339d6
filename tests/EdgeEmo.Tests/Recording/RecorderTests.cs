using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Storage.Recordings;
using static EdgeEmo.Tests.Recording.RecorderRig;

namespace EdgeEmo.Tests.Recording;

public sealed class RecorderTests
{
    private const string AtBoot = "recording.start = 'boot'\n";
    private const string Off = """{"on":false}""";

    [Fact]
    public async Task ALabelIsNeverFiledUnderTheSubjectBefore()
    {
        await using var rig = await RecorderRig.StartAsync();
        await rig.OkAsync("record", """{"subject":"P1"}""");
        rig.SwitchHeadsetOn();
        rig.Send(seconds: 40);
        await rig.SettleAsync();
        await rig.OkAsync("record", """{"subject":"P2"}""");
        rig.Send(seconds: 10);
        await rig.SettleAsync();
        rig.Get<CalibrationEvents>().KeepTrial(new KeptTrial(FromT: 0, ToT: 50, "calm", null, null));
        await rig.SettleAsync();
        Assert.Contains(",P2,", Assert.Single(File.ReadLines(rig.PathOf("trials.csv")).Skip(1)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task TheNextPersonsFileHoldsNoSampleFromBeforeTheChange(bool marksAtOnce)
    {
        await using var rig = await StartAsync(AtBoot);
        await rig.OkAsync("wearer", """{"name":"P1"}""");
        rig.Send(2.25);
        await rig.OkAsync("mark", """{"text":"first"}""");
        await rig.OkAsync("wearer", """{"name":"P2"}""");
        rig.Sent = [];
        if (marksAtOnce)
        {
            await rig.OkAsync("mark", """{"text":"second"}""");
        }

        rig.Send(1.75);
        await rig.OkAsync("record", Off);

        var read = await Mne.ReadAsync(rig.PathOf($"{rig.Study.List()[1].Name}.edf"));
        var received = read.Signals["P7"].Where((_, sample) => read.Signals["Lost"][sample] < 0.5);
        var own = marksAtOnce ? rig.Sent : rig.Sent[^RateHz..];
        Assert.Equal(own.Select(value => (double)value), received, (one, other) => Math.Abs(one - other) < 0.01);
        (double, string)[] marks = marksAtOnce ? [(0.25, "second")] : [];
        var found = read.Annotations.Where(note => note.Text is "first" or "second");
        Assert.Equal(marks, found.Select(note => (note.Onset, note.Text)));
    }

    [Fact]
    public async Task MneReadsEverySampleWithMarkersGapsContactAndMotion()
    {
        await using var rig = await StartAsync(AtBoot);
        rig.Sent = [];
        rig.Send(1.25);
        await rig.OkAsync("mark", """{"text":"=Tür\nauf"}""");
        rig.Send(0.5);
        rig.Lose(3 * RateHz / 2);
        rig.Send(2.75);
        await rig.OkAsync("record", Off);

        var read = await Mne.ReadAsync(rig.PathOf($"{Assert.Single(rig.Study.List()).Name}.edf"));

        Assert.Equal(RateHz, read.RateHz);
        Assert.Equal(
            rig.Sent.Select(sent => float.IsNaN(sent) ? 1.0 : 0),
            read.Signals["Lost"].Select(flag => Math.Round(flag))
        );
        Assert.All(rig.Sent.Zip(read.Signals["P7"]).Where(pair => !float.IsNaN(pair.First)), pair =>
            Assert.Equal(pair.First, pair.Second, tolerance: 0.001)
        );
        Assert.Equal((40_001, -7), (Math.Round(read.Signals["CQ_O1"][100]), Math.Round(read.Signals["GyroX"][100])));
        var annotations = read
            .Annotations.Where(note => !note.Text.StartsWith("edgeemo:", StringComparison.Ordinal))
            .ToList();
        Assert.Equal(
            [(1.25, 0, "=Tür auf"), (1.75, 0.25, "BAD_gap"), (2, 1, "BAD_gap"), (3, 0.25, "BAD_gap")],
            annotations
        );
    }

    [Fact]
    public async Task NothingIsRecordedUntilAskedFor()
    {
        await using var rig = await StartAsync();
        rig.Send(5);
        Assert.Contains("Send record first", await rig.RefusedAsync("mark"));
        Assert.Equal(("off", false), (await rig.PhaseAsync(), Directory.Exists(rig.Study.Folder)));

        await rig.OkAsync("record", """{"subject":"P07"}""");
        rig.Send(4);

        var status = await rig.RetainedAsync("recording");
        Assert.Equal(
            (true, "recording", 5, "P07"),
            ((bool)status["on"]!, (string?)status["phase"], (int)status["from_t"]!, (string?)status["subject"])
        );
    }

    [Fact]
    public async Task RotatedFilesJoinWithoutALostSampleAndAreNeverMoreThanThreeSecondsBehind()
    {
        await using var rig = await StartAsync(AtBoot + "recording.rotate_minutes = 0.2");
        rig.Sent = [];
        for (var second = 1; second <= 30; second++)
        {
            rig.Send(1);
            await rig.SettleAsync();
            Assert.InRange(rig.Study.List().Sum(recording => recording.Seconds), second - 2, second);
        }

        await rig.OkAsync("record", Off);
        Assert.Equal([12, 12, 6], rig.Study.List().Select(recording => recording.Seconds));
        Assert.Equal(rig.Sent, AllSamples(rig));
    }

    [Fact]
    public async Task NoSampleOfAPauseIsRecorded()
    {
        await using var rig = await StartAsync(AtBoot);
        rig.Sent = [];
        rig.Send(3.5);
        rig.Get<EngineControl>().IsPaused = true;
        rig.Send(4);
        Assert.Equal("paused", await rig.PhaseAsync());
        Assert.Contains("paused", await rig.RefusedAsync("mark"));
        rig.Get<EngineControl>().IsPaused = false;
        rig.Send(2.5);
        await rig.OkAsync("record", Off);

        Assert.Equal([.. rig.Sent[..(3 * RateHz)], .. rig.Sent[(8 * RateHz)..]], AllSamples(rig));
    }

    [Fact]
    public async Task ASilenceEndsTheFileWithItsLastSampleAndTheNextStreamStartsAnother()
    {
        await using var rig = await StartAsync(AtBoot);
        rig.Sent = [];
        rig.Send(2.5);
        rig.Headset.Status(new HeadsetStatus { Connection = Connection.HeadsetOff });
        while (await rig.PhaseAsync() == "recording")
        {
            rig.Clock.Advance(TimeSpan.FromSeconds(2));
            rig.Headset.Flush();
        }

        Assert.Equal(rig.Sent, AllSamples(rig));
        Assert.Contains("No EEG", await rig.RefusedAsync("mark"));
        rig.SwitchHeadsetOn();
        rig.Send(1.5);
        rig.SwitchHeadsetOn();
        rig.Send(2);
        await rig.OkAsync("record", Off);
        Assert.Equal(3, rig.Study.List().Count);
        Assert.Equal(rig.Sent, AllSamples(rig));
    }

    [Fact]
    public async Task AfterAGapOfMinutesANewFileStartsOnASecond()
    {
        await using var rig = await StartAsync(AtBoot);
        rig.Sent = [];
        rig.Send(2);
        rig.Lose((100 * RateHz) + (RateHz / 2));
        rig.Send(3.5);

        Assert.Equal(103, (int)(await rig.RetainedAsync("recording"))["from_t"]!);
        await rig.OkAsync("record", Off);
        Assert.Equal([.. rig.Sent[..(2 * RateHz)], .. rig.Sent[(103 * RateHz)..]], AllSamples(rig));
    }

    [Fact]
    public async Task AMarkerJustBeforeTheStopGetsItsSample()
    {
        await using var rig = await StartAsync(AtBoot);
        rig.Send(2.5);
        await rig.OkAsync("mark", """{"text":"end"}""");
        var stopping = rig.OkAsync("record", Off);
        rig.Send(3);
        await stopping;

        Assert.Equal(3 * RateHz, AllSamples(rig, out var markers).Count);
        Assert.Contains(new Marker(2.5, "end"), markers);
    }

    [Fact]
    public async Task InWornModeOnlyAWornHeadsetIsRecorded()
    {
        await using var rig = await StartAsync("recording.start = 'worn'");
        rig.Send(10, isWorn: false);
        Assert.Equal("waiting", await rig.PhaseAsync());
        rig.Send(10);
        rig.Send(30, isWorn: false);
        Assert.Equal("recording", await rig.PhaseAsync());
        rig.Send(60, isWorn: false);

        Assert.Equal("waiting", await rig.PhaseAsync());
        Assert.Equal(68, Assert.Single(rig.Study.List()).Seconds);
    }

    [Fact]
    public async Task RecordingsAreListedAndDeletedButNotTheOpenOne()
    {
        await using var rig = await StartAsync(AtBoot + "recording.rotate_minutes = 0.1");
        rig.Send(15);
        var listed = (await rig.OkAsync("recordings"))["recordings"]!.AsArray();
        Assert.Equal([true, false, false], listed.Select(recording => (bool)recording!["open"]!));

        Assert.Contains("still being recorded", await rig.RefusedAsync("recordings", """{"delete_all":true}"""));
        Assert.Contains("no recording", await rig.RefusedAsync("recordings", """{"delete":"../study"}"""));
        Assert.Equal(2, (int)(await rig.OkAsync("recordings", $$"""{"delete":"{{listed[2]!["name"]}}"}"""))["count"]!);
        await rig.OkAsync("record", Off);
        await rig.OkAsync("recordings", """{"delete_all":true}""");
        Assert.Equal([".last-number"], Directory.GetFiles(rig.Study.Folder).Select(Path.GetFileName));
    }

    [Theory]
    [InlineData(" ", 1, "is empty")]
    [InlineData("é", 101, "longer than 200 bytes")]
    [InlineData("edgeemo:1 t=0", 1, "the recorder's own")]
    public async Task AMarkerThatCannotBeStoredIsRefused(string text, int times, string cause)
    {
        await using var rig = await StartAsync(AtBoot);
        Assert.Contains(
            cause,
            await rig.RefusedAsync("mark", $$"""{"text":"{{string.Concat(Enumerable.Repeat(text, times))}}"}""")
        );
    }

    /// <summary>The first channel of every recording, in order.</summary>
    internal static List<float> AllSamples(RecorderRig rig) => AllSamples(rig, out _);

    private static List<float> AllSamples(RecorderRig rig, out List<Marker> markers)
    {
        var samples = new List<float>();
        var buffer = new float[4];
        markers = [];
        foreach (var stored in rig.Study.List())
        {
            using var recording = RecordingFile.Open(rig.PathOf($"{stored.Name}.edf"));
            while (recording.Read(buffer).Samples > 0)
            {
                samples.Add(buffer[0]);
            }

            markers.AddRange(recording.Markers);
        }

        return samples;
    }
}
