using EdgeEmo.Core.Signal;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

/// <summary>No rate and no length is wrong in silence.</summary>
public sealed class RateAndLossTests : IDisposable
{
    private const double Start = 1_700_000_000;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(128, 0.2, "F7", 0)]
    [InlineData(128, 0.22, "F3", 0)]
    [InlineData(128, 0.6, "F4", 0)]
    [InlineData(128, 0.3, "F5", 0.2)]
    [InlineData(250, 0.3, "F3", 0)]
    [InlineData(256, 0.5, "F3", 0)]
    [InlineData(500, 0.25, "F3", 0)]
    public void StampsShowScatteredLoss(int rateHz, double lostShare, string digits, double jitter)
    {
        var random = new Random(rateHz);
        var kept = Kept(10 * rateHz, lostShare);

        var read = Read("time", kept, i => (Start + ((i + (jitter * random.NextDouble())) / rateHz)).ToString(digits));

        Assert.Equal(rateHz, read.Format.RateHz);
        Assert.Equal(GapsOf(kept), read.Gaps);
    }

    [Theory]
    [InlineData("Sample Index")]
    [InlineData("packet_counter")]
    public void ACounterUnderAnotherHeadingShowsLoss(string heading)
    {
        var kept = Kept(1280, 0.3);
        Assert.Equal(GapsOf(kept), Read(heading, kept, i => $"{i}").Gaps);
    }

    [Fact]
    public void ACounterFromOneTo128HasLostNothing() =>
        Assert.Empty(Read("counter", Kept(1280, 0), i => $"{1 + (i % 128)}").Gaps);

    [Fact]
    public void ARateThatRisesIsNamed()
    {
        const int Slow = 60 * 128;
        var read = Read("time", Kept(2 * Slow, 0), i => $"{(i < Slow ? i / 128.0 : 60 + ((i - Slow) / 256.0))}");
        Assert.Contains("a rate above 128 Hz", read.Warnings);
    }

    [Theory]
    [InlineData("time", 0.5, true)]
    [InlineData("time", 2, true)]
    [InlineData("time_ms", 2, false)]
    [InlineData("time", 7.8125, false)]
    public void StepsThatMayBeSecondsAreNotTakenForMillisecondsInSilence(string heading, double step, bool warns)
    {
        var read = Read(heading, Kept(400, 0), i => $"{i * step}");
        Assert.Equal((1000 / step, warns), (read.Format.RateHz, read.Warnings.Contains("milliseconds were assumed")));
    }

    [Fact]
    public void EveryFourthSampleLostIsNoSlowerRate()
    {
        var kept = Enumerable.Range(0, 1281).Where(i => i % 4 != 3).ToList();
        var read = Read("time_s", kept, i => $"{i / 128.0}");
        Assert.Equal((128, 1281), (read.Format.RateHz, read.Length));
    }

    [Theory]
    [InlineData(600, "F3")]
    [InlineData(512, "F3")]
    [InlineData(128, "F2")]
    public void RoundedStampsAreNoLoss(int rateHz, string digits)
    {
        var read = Read("time", Kept(10 * rateHz, 0), i => (Start + ((double)i / rateHz)).ToString(digits));
        Assert.Equal((rateHz, 10 * rateHz, ""), (read.Format.RateHz, read.Length, read.Warnings));
    }

    [Theory]
    [InlineData(128, 0.3, 20)]
    [InlineData(129, 0.5, 20)]
    [InlineData(256, 0.7, 20)]
    [InlineData(128, 0.5, 3)]
    [InlineData(int.MaxValue, 0.4, 20)]
    public void ACounterShowsHeavyLoss(int cycle, double lostShare, int seconds)
    {
        var kept = Kept(seconds * 128, lostShare);
        var read = Read("counter", kept, i => cycle == 129 && i % cycle == 128 ? "241" : $"{i % cycle}");
        Assert.Equal(GapsOf(kept), read.Gaps);
    }

    [Fact]
    public void ACounterWithAShorterCycleInventsNoLoss() =>
        Assert.Empty(Read("counter", Kept(1000, 0), i => $"{i % 125}").Gaps);

    [Fact]
    public void ACounterShowsTheLossThatStampsInBurstsHideAndTheyShowItsWholeCycles()
    {
        var kept = Kept(30 * 128, 0.25).FindAll(i => i is < 2000 or >= 2000 + 256);

        var read = Read("time,counter", kept, i => $"{Start + (i / 8 * 8 / 128.0):F4},{i % 128}");

        Assert.Equal(128, read.Format.RateHz);
        Assert.InRange(read.Length, (30 * 128) - 8, (30 * 128) + 8);
    }

    [Fact]
    public void LossThatNothingCanPlaceIsNamed()
    {
        var read = Read("time", Kept(20 * 128, 0.3), i => $"{Start + (i / 8 * 8 / 128.0):F4}");
        Assert.Contains("If samples were lost", read.Warnings);
    }

    [Theory]
    [InlineData(256, 128, null, 128, "128 Hz was used")]
    [InlineData(256, 256, null, 256, "")]
    [InlineData(128, 256, null, 256, "256 Hz was used")]
    [InlineData(256, 256, 128.0, 128, "")]
    [InlineData(256, 0, null, 256, "give --rate 128")]
    public void CyKitsRateIsCheckedByItsCounter(int stated, int cycle, double? givenHz, int rateHz, string warning)
    {
        var title = $"timestamp started:2017-11-21T16:17:43, sampling:{stated}, labels:COUNTER {Montage.Epoc}\n";
        string Row(int i) =>
            (cycle > 0 ? $"{i % cycle},16," : "") + string.Join(',', Enumerable.Repeat(4200.5 + (i % 9), 14)) + "\n";

        var read = Whole.Read(_folder.Write("t", title + string.Concat(Kept(600, 0).Select(Row))), givenHz);

        Assert.Equal((rateHz, 600), (read.Format.RateHz, read.Length));
        Assert.Contains(warning, read.Warnings);
        Assert.Equal(warning == "", read.Warnings == "");
    }

    [Theory]
    [InlineData("time_s", 1, "{0}")]
    [InlineData("Time (s)", 2, "{0}")]
    [InlineData("timestamp", 1, "{1:HH:mm:ss}")]
    [InlineData("timestamp", 10, "{2}")]
    public void ASlowTableKeepsItsRateAlsoOnceConverted(string heading, int rateHz, string stamp)
    {
        string StampOf(double seconds) =>
            string.Format(stamp, seconds, DateTime.UnixEpoch.AddSeconds(seconds), 1000 * (Start + seconds));

        var read = Read(heading, Kept(60, 0), i => StampOf((double)i / rateHz));
        CsvExport.Write(() => RecordingFile.Open(_folder.File("t.csv")), _folder.File("copy.csv"));

        Assert.Equal((rateHz, rateHz), (read.Format.RateHz, Whole.Read(_folder.File("copy.csv")).Format.RateHz));
        Assert.Contains("too slow for raw EEG", read.Warnings);
    }

    private static List<int> Kept(int samples, double lostShare)
    {
        var random = new Random(samples);
        var draws = Enumerable.Range(0, samples).Select(_ => random.NextDouble()).ToArray();
        return [.. Enumerable.Range(0, samples).Where(i => i == 0 || i == samples - 1 || draws[i] >= lostShare)];
    }

    private static IEnumerable<(long, long)> GapsOf(List<int> kept) =>
        kept.Zip(kept.Skip(1), (from, to) => (At: from + 1L, Lost: to - from - 1L)).Where(gap => gap.Lost > 0);

    private Whole Read(string headings, List<int> samples, Func<int, string> cells)
    {
        var rows = samples.Select(i => $"{cells(i)},{i % 50},{i % 30}\n");
        return Whole.Read(_folder.Write("t.csv", $"{headings},O1,O2\n{string.Concat(rows)}"));
    }
}
