using System.Text.Json;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Trials;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

/// <summary>Look-alikes of files that are easy to misread, against the results that come with them.</summary>
public sealed class FurtherSampleTests : IDisposable
{
    private const string CytonPlaces = "Fp1,Fp2,C3,C4,P7,P8,O1,O2";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("cykit-epocplus-128hz.csv", "says 256 Hz, but the counter starts again after 128")]
    [InlineData("cykit-epocplus-128hz.csv", "", 128)]
    [InlineData("cykit-epoc-counts.csv", "")]
    [InlineData("version-is-a-date.edf", "")]
    [InlineData("emotivpro-marker-values.csv", "")]
    [InlineData("python-list-header.csv", "")]
    [InlineData("sdk-prefixed-header.csv", "")]
    [InlineData("cortex-logger.csv", "")]
    [InlineData("mind-monitor-markers.csv", "")]
    [InlineData("mind-monitor-noise-floor.csv", "")]
    [InlineData("mind-monitor-1hz.csv", "set the recording interval to constant")]
    [InlineData("openbci-sd-card.csv", "", 250, $"_,{CytonPlaces}")]
    [InlineData("counter-heavy-loss.csv", "gaps", 128)]
    [InlineData("stamps-scattered-loss.csv", "gaps")]
    public void ASampleGivesItsExpectedResultAlsoOnceConverted(
        string name,
        string warning,
        int rateHz = 0,
        string? channels = null
    )
    {
        var options = new ReadOptions { RateHz = rateHz > 0 ? rateHz : null, Channels = channels?.Split(',') };
        CsvExport.Write(() => RecordingFile.Open(PathOf(name), options), _folder.File("copy.csv"));

        var read = Whole.Read(PathOf(name), options.RateHz, channels);

        AssertIsExpected(name, read);
        AssertIsExpected(name, Whole.Read(_folder.File("copy.csv")));
        Assert.Contains(warning, read.Warnings);
        Assert.True(warning != "" || read.Warnings == "", read.Warnings);
    }

    [Theory]
    [InlineData("more/eeglab-channels-in-rows.txt", "electrodes in rows. Transpose")]
    [InlineData("more/brainvision.vhdr", "BrainVision")]
    [InlineData("more/brainvision.vmrk", "BrainVision")]
    [InlineData("more/brainvision.eeg", "BrainVision")]
    public void ARefusalNamesTheFormatAndAWayOut(string name, string cause)
    {
        var refusal = Whole.Refusal(Prerequisite.Data($"formats/{name}"));

        Assert.Contains(cause, refusal);
        Assert.Contains("as EDF", refusal);
        Assert.DoesNotContain("--channels", refusal);
    }

    [Theory]
    [InlineData("openbci-gui.txt", CytonPlaces, 1)]
    [InlineData("openbci-sd-card.csv", $"counter,{CytonPlaces}", 0)]
    public void TheNamesThatOpenBcisRefusalSuggestsReadAllEightChannels(string name, string example, int markers)
    {
        Assert.EndsWith($"--channels {example}", Whole.Refusal(PathOf(name)));

        var read = Whole.Read(PathOf(name), 250, example);

        AssertIsExpected("openbci-sd-card.csv", read);
        Assert.Equal(Enumerable.Repeat((5.0, "1"), markers), read.Markers.Select(each => (each.AtSeconds, each.Text)));
    }

    [Theory]
    [InlineData("trials-label-accents.csv")]
    [InlineData("trials-subject-accents.csv")]
    [InlineData("trials-cp932.csv")]
    public void ATableHasItsExpectedLabelsAndOneSubject(string name)
    {
        var rows = TrialTable.Read(PathOf(name));

        Assert.Equal(
            Expected(name).GetProperty("labels").EnumerateArray().Select(label => label.GetString()),
            rows.Select(row => row.Label).Distinct()
        );
        Assert.Single(rows.DistinctBy(row => row.Subject));
    }

    private static string PathOf(string name) => Prerequisite.Data($"formats/more/{name}");

    private static JsonElement Expected(string name) =>
        JsonElement.Parse(File.ReadAllText(PathOf("expected.json"))).GetProperty(name);

    private static void AssertIsExpected(string name, Whole read)
    {
        var expected = Expected(name);
        var rateHz = read.Format.RateHz;
        Assert.Equal(expected.GetProperty("rate_hz").GetDouble(), rateHz);
        Assert.Equal(expected.GetProperty("seconds").GetDouble(), read.Length / rateHz);
        Assert.Equal(
            expected.TryGetProperty("lost_seconds", out var lost) ? lost.GetDouble() : 0,
            read.Gaps.Sum(gap => gap.Lost) / rateHz
        );
        var spreads = expected.GetProperty("std_uv").EnumerateObject().ToList();
        Assert.Equal(spreads.Select(channel => channel.Name), read.Format.Montage.Names);
        Assert.All(spreads, channel =>
            Assert.Equal(channel.Value.GetDouble(), read.Channel(channel.Name).PopulationStandardDeviation(), 0.02)
        );
        if (expected.TryGetProperty("markers", out var markers))
        {
            Assert.Equal(
                markers
                    .EnumerateArray()
                    .Select(each => (each.GetProperty("t").GetDouble(), $"{each.GetProperty("text")}")),
                read.Markers.Select(marker => (Math.Round(marker.AtSeconds, 2), marker.Text))
            );
        }
    }
}
