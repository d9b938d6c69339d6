using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>Designs filters whose pass band is as flat as their order allows.</summary>
public static class Butterworth
{
    /// <summary>
    /// The two sections of an order-2 band-pass. Their numerators are (gain, 0, -gain) and (1, 0, -1), so each removes
    /// a constant offset exactly, which keeps single precision accurate under a headset's 4200 microvolts.
    /// </summary>
    public static Biquad[] BandPass(double lowHz, double highHz, double rateHz)
    {
        if (!(lowHz > 0 && lowHz < highHz && highHz < rateHz / 2))
        {
            throw new ArgumentOutOfRangeException(
                nameof(highHz),
                $"{lowHz} to {highHz} Hz is not a band at {rateHz} Hz."
            );
        }

        var low = Math.Tan(Math.PI * lowHz / rateHz);
        var high = Math.Tan(Math.PI * highHz / rateHz);
        var centre = Complex.FromPolarCoordinates((high - low) / 2, 3 * Math.PI / 4);
        var spread = Complex.Sqrt((centre * centre) - (low * high));
        var first = centre + spread;
        var second = centre - spread;
        var gain = Math.Pow((high - low) / ((1 - first).Magnitude * (1 - second).Magnitude), 2);
        return [Section(first, gain), Section(second, 1)];
    }

    private static Biquad Section(Complex analogPole, double gain)
    {
        var pole = (1 + analogPole) / (1 - analogPole);
        return new Biquad(gain, 0, -gain, -2 * pole.Real, pole.Magnitude * pole.Magnitude);
    }
}
