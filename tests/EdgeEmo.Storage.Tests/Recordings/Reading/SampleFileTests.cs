using System.Text.Json;
using EdgeEmo.Core.Sources;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

/// <summary>Files as other programs write them.</summary>
public sealed class SampleFileTests
{
    private const string AskMne = """
        import json, sys, mne
        answers = {}
        for path in sys.argv[1:]:
            if "Hypnogram" in path:
                notes, signal = mne.read_annotations(path), {}
            else:
                raw = mne.io.read_raw(path, verbose="error")
                name = raw.ch_names[0]
                raw = mne.io.read_raw(path, exclude=raw.ch_names[1:], verbose="error")
                notes, signal = raw.annotations, dict(rate=raw.info["sfreq"], uv=(raw.get_data()[0] * 1e6).tolist())
            answers[path] = dict(signal, markers=[[n["onset"], n["duration"], n["description"]] for n in notes])
        json.dump(answers, sys.stdout)
        """;

    [Theory]
    [InlineData("testbench.csv", "testbench", "")]
    [InlineData("emotivpro-128hz.csv", "emotivpro", "")]
    [InlineData("emotivpro-256hz.csv", "emotivpro", "")]
    [InlineData("emokit.csv", "emokit", "")]
    [InlineData("alphabetical-quoted.csv", "csv", "128 Hz was assumed")]
    [InlineData("openvibe.csv", "openvibe", "")]
    [InlineData("wrong-key-noise.csv", "openvibe", "")]
    [InlineData("insight-scientific.csv", "csv", "128 Hz was assumed")]
    [InlineData("headerless-14-columns.txt", "headerless", "EPOC's order was assumed")]
    [InlineData("muse-lsl.csv", "muse-lsl", "")]
    [InlineData("testbench-wrapped.edf", "edf", "7 channels declare a digital maximum of 1520000")]
    public void ASampleGivesItsExpectedResult(string name, string layout, string warning)
    {
        using var all = JsonDocument.Parse(File.ReadAllText(Prerequisite.Data("formats/expected.json")));
        var expected = all.RootElement.GetProperty(name);

        var read = Whole.Read(Prerequisite.Data($"formats/{name}"));

        Assert.Equal(layout, read.Layout);
        Assert.Equal(expected.GetProperty("rate_hz").GetDouble(), read.Format.RateHz);
        Assert.Equal(expected.GetProperty("seconds").GetDouble(), read.Length / read.Format.RateHz);
        Assert.Empty(read.Gaps);
        var spreads = expected.GetProperty("std_uv").EnumerateObject().ToList();
        Assert.Equal(spreads.Select(channel => channel.Name).Order(), read.Format.Montage.Names.Order());
        Assert.All(spreads, channel =>
            Assert.Equal(channel.Value.GetDouble(), read.Channel(channel.Name).PopulationStandardDeviation(), 0.02)
        );
        if (expected.TryGetProperty("markers", out var markers))
        {
            Assert.Equal(markers.EnumerateArray().Select(ToMarker), read.Markers);
        }

        Assert.Contains(warning, read.Warnings);
        Assert.True(warning != "" || read.Warnings == "", read.Warnings);
    }

    [Fact]
    public void UnwrappedChannelsRestAtTheSameOffsetAsTheOthers()
    {
        var read = Whole.Read(Prerequisite.Data("formats/testbench-wrapped.edf"));

        Assert.Equal(read.Channel("AF3").Mean(), read.Channel("F7").Mean(), 10.0);
    }

    [Fact]
    public void ASleepRecordersAnalogueEventSignalGivesNoMarkers() =>
        Assert.Empty(Whole.Read(Prerequisite.Data("formats/edf/short_psg.edf")).Markers);

    [Fact]
    public void AnExportWithoutRawEegSaysSo() =>
        Assert.Contains(
            "holds no raw EEG columns",
            Whole.Refusal(Prerequisite.Data("formats/emotivpro-without-raw-eeg.csv"))
        );

    [Fact]
    public void TheNamesThatARefusalSuggestsOpenTheFile()
    {
        var path = Prerequisite.Data("formats/headerless-20-columns.csv");

        var read = Whole.Read(path, channels: Whole.Refusal(path).Split("--channels ")[^1]);

        Assert.Equal(Whole.Read(Prerequisite.Data("formats/testbench.csv")).Microvolts, read.Microvolts);
    }

    [Fact]
    public async Task PublicEdfAndBdfFilesAgreeWithMne()
    {
        var paths = Directory.GetFiles(Prerequisite.Data("formats/edf"), "*.?df");
        var output = await ProcessResult.RunAsync(Prerequisite.Python("mne"), ["-c", AskMne, .. paths]);
        using var answers = JsonDocument.Parse(output.Succeeded());

        Assert.NotEmpty(paths);
        foreach (var path in paths)
        {
            var mne = answers.RootElement.GetProperty(path);
            var hasSignal = mne.TryGetProperty("uv", out var microvolts);
            var isOneSignal = Whole.Read(path).Format.Montage.Count == 1;
            var firstAsCz = isOneSignal ? "Cz" : "Cz,_";
            var read = Whole.Read(path, channels: hasSignal ? firstAsCz : null);
            if (hasSignal)
            {
                Assert.Equal(mne.GetProperty("rate").GetDouble(), read.Format.RateHz);
                Assert.Equal(
                    microvolts.EnumerateArray().Select(value => value.GetDouble()),
                    read.Channel("Cz"),
                    (a, b) => Math.Abs(a - b) < 1e-3
                );
            }

            // MNE leaves the codes of a Status signal out of its annotations.
            var annotations = read
                .Markers.Where(marker => !marker.Text.All(char.IsAsciiDigit))
                .OrderBy(marker => marker.AtSeconds);
            Assert.Equal(
                mne.GetProperty("markers")
                    .EnumerateArray()
                    .Select(note => (Math.Round(note[0].GetDouble(), 4), note[1].GetDouble(), note[2].GetString()!)),
                annotations.Select(marker =>
                    (Math.Round(marker.AtSeconds, 4), marker.DurationSeconds ?? 0, marker.Text)
                )
            );
        }
    }

    private static Marker ToMarker(JsonElement json) =>
        new(
            json.GetProperty("t").GetDouble(),
            json.GetProperty("text").GetString()!,
            json.TryGetProperty("seconds", out var seconds) ? seconds.GetDouble() : null
        );
}
