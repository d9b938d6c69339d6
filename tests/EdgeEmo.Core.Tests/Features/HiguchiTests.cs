using System.Numerics;
using EdgeEmo.Core.Features;
using MathNet.Numerics.Distributions;

namespace EdgeEmo.Core.Tests.Features;

public sealed class HiguchiTests
{
    [Fact]
    public void ALineHasDimensionOne() => Assert.Equal(1, Dimension(i => 3 * i), 1e-3);

    [Fact]
    public void WhiteNoiseHasDimensionTwo()
    {
        var random = new Random(1);

        Assert.Equal(2, Dimension(_ => random.NextDouble()), 0.02);
    }

    [Fact]
    public void BrownianMotionHasDimensionOneAndAHalf()
    {
        var random = new Random(1);
        var position = 0.0;

        Assert.Equal(
            1.5,
            Enumerable.Range(0, 30).Average(_ => Dimension(_ => position += Normal.Sample(random, 0, 1))),
            0.02
        );
    }

    [Theory]
    [InlineData(1.2)]
    [InlineData(1.4)]
    [InlineData(1.6)]
    [InlineData(1.8)]
    public void AWeierstrassCurveHasTheDimensionItWasBuiltWith(double dimension)
    {
        const double Ratio = 1.5;
        double Curve(int i) =>
            Enumerable
                .Range(-15, 75)
                .Sum(n =>
                    Math.Pow(Ratio, (dimension - 2) * n)
                    * Math.Cos((Math.Tau * Math.Pow(Ratio, n) * i / Higuchi.WindowSamples) + (n * n))
                );

        Assert.Equal(dimension, Dimension(Curve), 0.05);
    }

    private static double Dimension(Func<int, double> curve)
    {
        Vector<float>[] series =
        [
            .. Enumerable.Range(0, Higuchi.WindowSamples).Select(i => new Vector<float>((float)curve(i))),
        ];
        return Higuchi.MeanDimension(series, new Vector<float>[series.Length])[0];
    }
}
