using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

public sealed class TableTimingTests : IDisposable
{
    private const int Samples = 20 * 128;
    private const double Start = 1_700_000_000;

    private static readonly Dictionary<string, Func<int, Random, string>> Clocks = new()
    {
        ["seconds from zero"] = (i, _) => $"{i / 128.0}",
        ["milliseconds from zero"] = (i, _) => $"{i * 1000 / 128}",
        ["Unix milliseconds"] = (i, _) => $"{(Start * 1000) + (i * 1000 / 128)}",
        ["Unix nanoseconds"] = (i, _) => $"{((long)Start * 1_000_000_000) + (i * 7_812_500L)}",
        ["spreadsheet days"] = (i, _) => $"{45000 + (i / 128.0 / 86400)}",
        ["ISO dates"] = (i, _) => $"{DateTime.UnixEpoch.AddSeconds(Start + (i / 128.0)):O}",
        ["local dates over midnight"] = (i, _) =>
            $"{new DateTime(2024, 1, 2, 23, 59, 55).AddSeconds(i / 128.0):dd.MM.yyyy HH:mm:ss.fff}",
        ["minutes and tenths"] = (i, _) => $"{new DateTime(2024, 1, 2, 9, 59, 55).AddSeconds(i / 128.0):mm:ss.f}",
        ["whole seconds"] = (i, _) => $"{Start + ((i + 40) / 128)}",
        ["a slow clock"] = (i, _) => $"{Start + (i / 127.8):F4}",
        ["a fast clock"] = (i, _) => $"{Start + (i / 128.2):F4}",
        ["jitter of three samples"] = (i, random) => $"{Start + ((i + (3 * random.NextDouble())) / 128):F4}",
        ["bursts of twelve"] = (i, random) =>
            $"{Start + (((i / 12 * 12) + 12 + (0.2 * random.NextDouble())) / 128):F4}",
        ["a computer that stalls"] = (i, _) =>
            $"{Start + ((i % 500 is > 300 and < 400 ? i - (i % 500) + 400 : i) / 128.0):F4}",
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> ClockNames => [.. Clocks.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(ClockNames))]
    public void JitterIsNoGap(string clock)
    {
        var random = new Random(1);

        var read = Read("time", Enumerable.Range(0, Samples), i => Clocks[clock](i, random));

        Assert.Equal((128, Samples, ""), (read.Format.RateHz, read.Length, read.Warnings));
    }

    [Theory]
    [MemberData(nameof(ClockNames))]
    public void AHoleIsAGapAndLaterMarkersKeepTheirTime(string clock)
    {
        var random = new Random(2);

        var read = Read("time", Enumerable.Range(0, Samples).Where(i => i is < 1100 or >= 1100 + 384), i =>
            Clocks[clock](i, random)
        );

        // A coarse clock can place a hole only to within one of its ticks.
        var tick = clock switch
        {
            "whole seconds" => 128,
            "bursts of twelve" or "minutes and tenths" => 13,
            _ => 0,
        };
        Assert.Equal(128, read.Format.RateHz);
        Assert.All(read.Gaps, gap => Assert.InRange(gap.At, 1100 - tick, 1100 + tick));
        Assert.InRange(read.Gaps.Sum(gap => gap.Lost), 382, 386);
        Assert.Equal(15, Assert.Single(read.Markers).AtSeconds, 0.02);
    }

    [Theory]
    [InlineData("time", 1)]
    [InlineData("COUNTER", 128)]
    [InlineData("COUNTER", 129)]
    public void ExactStampsAndCountersShowEverySampleThatIsLost(string heading, int cycle)
    {
        var random = new Random(cycle);
        var kept = Enumerable
            .Range(0, Samples)
            .Where(i => i is 0 or 1920 or Samples - 1 || random.Next(20) > 0)
            .ToList();

        var read = Read(heading, kept, i => cycle == 1 ? $"{Start + (i / 128.0):F3}" : $"{i % cycle}");

        Assert.Equal(
            kept.Zip(kept.Skip(1), (from, to) => (from + 1L, to - from - 1L)).Where(gap => gap.Item2 > 0),
            read.Gaps
        );
        Assert.Equal([new Marker(15, "7")], read.Markers);
    }

    [Theory]
    [InlineData(-3600, int.MaxValue, 0, "go back in line 1002")]
    [InlineData(1e8, int.MaxValue, 128, "jump by more than a day in line 1002")]
    [InlineData(-3600, 1001, 0, "")]
    [InlineData(3600, 1001, 0, "")]
    public void AClockThatIsSetOrOneStrayStampMakesNoHugeGap(double jumpSeconds, int until, int lost, string warning)
    {
        var read = Read("time", Enumerable.Range(0, Samples), i =>
            $"{Start + (i / 128.0) + (i >= 1000 && i < until ? jumpSeconds : 0)}"
        );

        Assert.Equal(Samples + lost, read.Length);
        Assert.Contains(warning, read.Warnings);
    }

    [Fact]
    public void StampsThatContradictTheStatedRateAreNamedAndTheUserDecides()
    {
        var doubted = Read("Time:256Hz", Enumerable.Range(0, Samples), i => $"{i / 128.0}");

        Assert.Equal((256, Samples), (doubted.Format.RateHz, doubted.Length));
        Assert.Contains("--rate 128", doubted.Warnings);
        Assert.Equal(128, Whole.Read(_folder.File("t.csv"), rateHz: 128).Format.RateHz);
    }

    [Fact]
    public void RowNumbersAreNotTakenForMilliseconds() =>
        Assert.Contains("128 Hz was assumed", Read("time", Enumerable.Range(0, Samples), i => $"{i}").Warnings);

    private Whole Read(string heading, IEnumerable<int> samples, Func<int, string> stamp)
    {
        var rows = samples.Select(i => $"{stamp(i)},{i % 50},0,{(i == 1920 ? 7 : 0)}\n");
        return Whole.Read(_folder.Write("t.csv", $"{heading},O1,O2,marker\n{string.Concat(rows)}"));
    }
}
