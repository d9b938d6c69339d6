using System.Numerics;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>
/// The FFT of one second, for a column of channels at once. A library's FFT would take them one at a time.
/// </summary>
internal static class Spectrum
{
    /// <summary>One bin for each hertz below the Nyquist frequency.</summary>
    public const int Bins = EegWindow.RateHz / 2;

    private static readonly float[] Cosines =
    [
        .. Enumerable.Range(0, Bins).Select(bin => (float)double.CosPi((double)bin / Bins)),
    ];
    private static readonly float[] Sines =
    [
        .. Enumerable.Range(0, Bins).Select(bin => (float)-double.SinPi((double)bin / Bins)),
    ];
    private static readonly int[] BitReversed = [.. Enumerable.Range(0, Bins).Select(Reverse)];

    /// <summary>Fills <paramref name="amplitudes"/> with |X| / 128.</summary>
    public static void Amplitudes(ReadOnlySpan<Vector<float>> series, Span<Vector<float>> amplitudes)
    {
        // Even and odd samples travel as the two parts of one complex series of half the length.
        Span<Vector<float>> real = stackalloc Vector<float>[Bins];
        Span<Vector<float>> imaginary = stackalloc Vector<float>[Bins];
        for (var i = 0; i < Bins; i++)
        {
            real[BitReversed[i]] = series[2 * i];
            imaginary[BitReversed[i]] = series[(2 * i) + 1];
        }

        Transform(real, imaginary);
        for (var bin = 0; bin < Bins; bin++)
        {
            var mirror = (Bins - bin) % Bins;
            var oddReal = imaginary[bin] + imaginary[mirror];
            var oddImaginary = real[mirror] - real[bin];
            var x = real[bin] + real[mirror] + (oddReal * Cosines[bin]) - (oddImaginary * Sines[bin]);
            var y = imaginary[bin] - imaginary[mirror] + (oddReal * Sines[bin]) + (oddImaginary * Cosines[bin]);
            amplitudes[bin] = Vector.SquareRoot((x * x) + (y * y)) * (0.5f / EegWindow.RateHz);
        }
    }

    /// <summary>The radix-2 FFT, in place, of values that stand in bit-reversed order.</summary>
    private static void Transform(Span<Vector<float>> real, Span<Vector<float>> imaginary)
    {
        for (var half = 1; half < Bins; half *= 2)
        {
            for (var offset = 0; offset < half; offset++)
            {
                var cosine = new Vector<float>(Cosines[offset * Bins / half]);
                var sine = new Vector<float>(Sines[offset * Bins / half]);
                for (var low = offset; low < Bins; low += 2 * half)
                {
                    var high = low + half;
                    var x = (real[high] * cosine) - (imaginary[high] * sine);
                    var y = (real[high] * sine) + (imaginary[high] * cosine);
                    real[high] = real[low] - x;
                    imaginary[high] = imaginary[low] - y;
                    real[low] += x;
                    imaginary[low] += y;
                }
            }
        }
    }

    private static int Reverse(int index)
    {
        var reversed = 0;
        for (var bit = 1; bit < Bins; bit *= 2)
        {
            reversed = (2 * reversed) + (index % 2);
            index /= 2;
        }

        return reversed;
    }
}
