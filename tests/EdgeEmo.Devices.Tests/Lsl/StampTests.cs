using EdgeEmo.Devices.Lsl.Inlets;
using EdgeEmo.Devices.Lsl.Outlets;

namespace EdgeEmo.Devices.Tests.Lsl;

public sealed class StampTests
{
    private const int RateHz = 256;

    private static IEnumerable<int> Minute => Enumerable.Range(0, 60 * RateHz);

    [Theory]
    [InlineData(0)]
    [InlineData(1.7e9)]
    public void EvenStampsShowEachLossInItsPlace(double origin)
    {
        var kept = Minute.Where(n => n is not (100 or (>= 500 and < 512) or (>= 2000 and < 2600)));
        Assert.Equal([(100, 1), (499, 12), (1987, 600)], GapsOf(kept.Select(n => origin + ((double)n / RateHz))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    [InlineData(RateHz)]
    public void JitterIsNoLossButALastingLagIs(int chunk)
    {
        // Each chunk is stamped on its arrival, up to 80 ms late, and its earlier samples are counted back.
        var random = new Random(1);
        var delays = Minute.Select(_ => 0.08 * random.NextDouble()).ToList();
        double StampOf(int n) => ((double)n / RateHz) + delays[n / chunk];
        Assert.DoesNotContain(GapsOf(Minute.Select(StampOf)), gap => gap.Before > chunk);

        var gaps = GapsOf(Minute.Where(n => n / RateHz != 30).Select(StampOf)).Where(gap => gap.Before > chunk);
        var (before, lost) = Assert.Single(gaps);
        Assert.InRange(before, 30 * RateHz, 34 * RateHz);
        Assert.InRange(lost, 0.9 * RateHz, 1.1 * RateHz);
    }

    [Fact]
    public void ADriftingOrResetClockAndUselessStampsAreNoLoss()
    {
        Assert.Empty(GapsOf(Minute.Select(n => 1.01 * n / RateHz)));
        Assert.Empty(GapsOf(Minute.Select(n => ((double)n / RateHz) + (3600 * (n / 5000 % 2)))));
        Assert.Empty(GapsOf(Minute.Select(_ => 0.0)));
        Assert.Empty(GapsOf(Minute.Select(n => n % 2 == 0 ? double.NaN : double.PositiveInfinity)));
    }

    [Fact]
    public void OurStampsAreEvenAndFollowAHeadsetThatRunsSlow()
    {
        var random = new Random(1);
        var stamps = new SampleStamps(RateHz, followsArrival: true);
        var errors = new List<double>();
        var given = new List<double>();
        for (var n = 0; n < 3600 * RateHz; n += n == 9000 ? 4 : 1)
        {
            // The first second comes at once, as from a dongle whose key had to be found.
            var taken = 1.0005 * n / RateHz;
            given.Add(stamps.Next(Math.Max(1, taken) + (0.02 * random.NextDouble()), lostBefore: n == 9004 ? 3 : 0));
            errors.Add(given[^1] - taken);
        }

        Assert.InRange(errors.Skip(10 * RateHz).Max(Math.Abs), 0, 0.005);
        Assert.Equal([(9001, 3)], GapsOf(given));
    }

    private static List<(int Before, long Lost)> GapsOf(IEnumerable<double> stamps)
    {
        var gaps = new FeedGaps(RateHz);
        return [.. stamps.Select((stamp, n) => (n, Lost: gaps.LostBefore(stamp))).Where(gap => gap.Lost != 0)];
    }
}
