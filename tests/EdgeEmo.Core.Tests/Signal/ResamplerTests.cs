using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Signal;

public class ResamplerTests
{
    private static readonly Montage Pair = new(["O1", "O2"]);

    public static TheoryData<double> Rates => [100, 125, 127.88, 160, 250, 256, 499.7, 1000, 2048];

    [Theory]
    [MemberData(nameof(Rates))]
    public void RhythmsKeepTheirSizeAndFrequency(double rateHz)
    {
        foreach (var hz in new[] { 1, 10, 33 })
        {
            var second = Resample(rateHz, time => 4200 + (100 * Math.Sin(Math.Tau * hz * time)))[^128..];
            double Part(Func<double, double> wave) =>
                second.Select((value, i) => value * wave(Math.Tau * hz * i / 128)).Sum() / 64;
            var sine = Part(Math.Sin);
            var cosine = Part(Math.Cos);
            Assert.Equal(100, double.Hypot(sine, cosine), 0.2);
            Assert.All(second.Index(), sample =>
                Assert.Equal(
                    4200
                        + (sine * Math.Sin(Math.Tau * hz * sample.Index / 128))
                        + (cosine * Math.Cos(Math.Tau * hz * sample.Index / 128)),
                    sample.Item,
                    0.3
                )
            );
        }
    }

    [Theory]
    [InlineData(256, 100)]
    [InlineData(250, 78)]
    [InlineData(499.7, 120)]
    [InlineData(2048, 650)]
    public void WhatLiesAboveTheBandsDoesNotFoldIntoThem(double rateHz, double hz) =>
        Assert.All(Resample(rateHz, time => 1000 * Math.Sin(Math.Tau * hz * time))[128..], value =>
            Assert.InRange(value, -2, 2)
        );

    [Theory]
    [MemberData(nameof(Rates))]
    public void ASecondEndsWithItsLastSampleWhetherItWasReceivedOrLost(double rateHz)
    {
        var resampler = new Resampler(new StreamFormat(Pair, rateHz), _ => { });
        var samples = 0L;
        for (var second = 1; second <= 70; second++)
        {
            samples += resampler.SamplesUntilSecond;
            resampler.Skip(resampler.SamplesUntilSecond - 1);
            Assert.Equal(second - 1, resampler.Seconds);
            resampler.Push([1, 2]);
            Assert.Equal(((long)second, (long)Math.Ceiling(second * rateHz)), (resampler.Seconds, samples));
        }
    }

    [Fact]
    public void ALostValueDoesNotSpread()
    {
        var output = Resample(256, time => time is >= 1 and < 1.1 ? double.NaN : 4200);
        Assert.InRange(output.Count(float.IsNaN), 12, 14);
        Assert.All(output.Where(float.IsFinite), value => Assert.Equal(4200, value, 0.01));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(2049)]
    [InlineData(double.NaN)]
    public void ARateOutsideTheLimitsIsRefused(double rateHz) =>
        Assert.Contains("64 to 2048", Assert.Throws<InputException>(() => Resample(rateHz, _ => 0)).Message);

    private static float[] Resample(double rateHz, Func<double, double> valueAt)
    {
        var output = new List<float>();
        var resampler = new Resampler(new StreamFormat(Pair, rateHz), window =>
            output.AddRange(Enumerable.Range(0, 128).Select(i => window.Sample(i)[1]))
        );
        resampler.Push(Signals.Of(3, (time, _) => valueAt(time), rateHz, channels: 2));
        return [.. output];
    }
}
