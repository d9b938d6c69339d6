using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Signal;

public class BandPassTests
{
    [Theory]
    [InlineData(0.5, 4, 1)]
    [InlineData(0.5, 50, 50)]
    [InlineData(8, 13, 8)]
    [InlineData(8, 13, 10)]
    [InlineData(8, 13, 30)]
    [InlineData(30, 50, 20)]
    public void ASineOnALargeOffsetHasTheButterworthGain(double lowHz, double highHz, double sineHz)
    {
        var filter = new BandPass(new Band("test", lowHz, highHz), Montage.Epoc);
        var window = new EegWindow(Montage.Epoc);
        for (var second = 0; second < 12; second++)
        {
            for (var i = 0; i < EegWindow.RateHz; i++)
            {
                window.Sample(i).Fill((float)(4200 + (20 * Math.Sin(Math.Tau * sineHz * i / EegWindow.RateHz))));
            }

            filter.Filter(window, window);
        }

        static double Warp(double hz) => Math.Tan(Math.PI * hz / EegWindow.RateHz);
        var detuning =
            ((Warp(sineHz) * Warp(sineHz)) - (Warp(lowHz) * Warp(highHz)))
            / (Warp(sineHz) * (Warp(highHz) - Warp(lowHz)));
        var amplitude = Math.Sqrt(
            2 * Enumerable.Range(0, EegWindow.RateHz).Average(i => Math.Pow(window.Sample(i)[13], 2))
        );
        Assert.Equal(20 / Math.Sqrt(1 + Math.Pow(detuning, 4)), amplitude, 0.005);
    }

    [Fact]
    public void AConstantGivesNoStartingSwing()
    {
        var filter = new BandPass(Band.Delta, Montage.Epoc);
        var window = new EegWindow(Montage.Epoc);
        foreach (var offset in new[] { 4200f, -300f })
        {
            Array.Fill(window.Microvolts, offset);
            filter.Reset();
            filter.Filter(window, window);
            Assert.All(Enumerable.Range(0, EegWindow.RateHz), i => Assert.Equal(0, window.Sample(i)[0]));
        }
    }
}
