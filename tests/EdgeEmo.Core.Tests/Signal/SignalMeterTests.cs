using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Signal;

/// <summary>The meter's tuned loops against the plain ones that they stand for.</summary>
public sealed class SignalMeterTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(14)]
    public void ItsPowersAreThoseOfSeparateBandPasses(int channels)
    {
        var montage = new Montage([.. Montage.Epoc.Names.Take(channels)]);
        var meter = new SignalMeter(montage);
        var top = new Band("top", 53, 58);
        BandPass[] slow = [new(new Band("slow", 1.5, 6), montage)];
        BandPass[] alpha = [new(Band.Alpha, montage)];
        BandPass[] topTwice = [new(top, montage), new(top, montage)];
        var random = new Random(channels);
        for (var second = 0; second < 5; second++)
        {
            meter.Measure(Noise(montage, random));

            AssertPowers(meter.Repair.Steps, [], meter.StepPower);
            AssertPowers(meter.Level, slow, meter.Bands.SlowPower);
            AssertPowers(meter.Level, alpha, meter.Bands.AlphaPower);
            AssertPowers(meter.Level, topTwice, meter.Bands.TopPower);
            AssertPowers(meter.Bands.SlowWaves, [], meter.Bands.SlowPower);
        }
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(-2e8f)]
    public void ALostValueChangesNoOtherChannel(float lost)
    {
        var whole = new StepFilter(Montage.Epoc);
        var broken = new StepFilter(Montage.Epoc);
        var random = new Random(1);
        for (var second = 0; second < 4; second++)
        {
            var raw = Noise(Montage.Epoc, random);
            whole.Filter(raw);
            raw.Sample(random.Next(EegWindow.RateHz))[0] = lost;
            broken.Filter(raw);

            Assert.Equal((1, 127f / 128), (whole.ReceivedShare[0], broken.ReceivedShare[0]));
            for (var sample = 0; sample < EegWindow.RateHz; sample++)
            {
                Assert.Equal(whole.Steps.Sample(sample)[1..], broken.Steps.Sample(sample)[1..]);
                Assert.InRange(broken.Steps.Sample(sample)[0], -500, 500);
            }
        }
    }

    private static EegWindow Noise(Montage montage, Random random)
    {
        var window = new EegWindow(montage);
        for (var sample = 0; sample < EegWindow.RateHz; sample++)
        {
            foreach (ref var value in window.Sample(sample))
            {
                value = 4200 + (40 * random.NextSingle());
            }
        }

        return window;
    }

    private static void AssertPowers(EegWindow input, BandPass[] filters, float[] measured)
    {
        var filtered = new EegWindow(input.Montage);
        input.Microvolts.CopyTo(filtered.Microvolts, 0);
        Array.ForEach(filters, filter => filter.Filter(filtered, filtered));
        for (var channel = 0; channel < input.Montage.Count; channel++)
        {
            var power = Enumerable.Range(0, EegWindow.RateHz).Average(i => Math.Pow(filtered.Sample(i)[channel], 2));
            Assert.Equal(power, measured[channel], tolerance: 1e-4 * power);
        }
    }
}
