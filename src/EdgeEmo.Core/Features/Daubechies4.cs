using System.Numerics;
using System.Runtime.CompilerServices;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>The periodized db4 wavelet transform of one second, in the phase that PyWavelets uses.</summary>
internal static class Daubechies4
{
    /// <summary>A4, D4, D3, D2 and D1, which stand for delta to gamma: 0-4, 4-8, 8-16, 16-32 and 32-64 Hz.</summary>
    public const int Bands = 5;

    private const int Taps = 8;
    private const int Lead = 3;

    /// <summary>The index of each of these among the five.</summary>
    public static int[] IndicesOf(IEnumerable<Band> bands) =>
        [.. bands.Select(band => Band.All.ToList().IndexOf(band))];

    /// <summary>
    /// Each level of the transform halves the 128 samples. The two slowest bands share the last level.
    /// </summary>
    public static int CoefficientsIn(int band) => EegWindow.RateHz >> (Bands - Math.Max(band, 1));

    /// <summary>The sum of the squared coefficients in each band. Overwrites <paramref name="series"/>.</summary>
    public static void Energies(Span<Vector<float>> series, Span<Vector<float>> energies)
    {
        Span<Vector<float>> wrapped = stackalloc Vector<float>[EegWindow.RateHz + (2 * Lead)];
        for (var band = Bands - 1; band > 0; band--)
        {
            series[^Lead..].CopyTo(wrapped);
            series.CopyTo(wrapped[Lead..]);
            series[..Lead].CopyTo(wrapped[(Lead + series.Length)..]);
            series = series[..(series.Length / 2)];
            var energy = Vector<float>.Zero;
            for (var i = 0; i < series.Length; i++)
            {
                series[i] = Split(wrapped.Slice(2 * i, Taps), out var detail);
                energy += detail * detail;
            }

            energies[band] = energy;
        }

        energies[0] = Columns.SumOfSquares(series);
    }

    /// <summary>
    /// One step of the low-pass and the high-pass, written out so that the eight taps stay in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Split(ReadOnlySpan<Vector<float>> x, out Vector<float> detail)
    {
        const float H0 = 0.23037781f;
        const float H1 = 0.71484657f;
        const float H2 = 0.63088077f;
        const float H3 = -0.027983769f;
        const float H4 = -0.18703481f;
        const float H5 = 0.030841382f;
        const float H6 = 0.032883012f;
        const float H7 = -0.010597402f;
        detail =
            (x[0] * H7)
            - (x[1] * H6)
            + (x[2] * H5)
            - (x[3] * H4)
            + (x[4] * H3)
            - (x[5] * H2)
            + (x[6] * H1)
            - (x[7] * H0);
        return (x[0] * H0)
            + (x[1] * H1)
            + (x[2] * H2)
            + (x[3] * H3)
            + (x[4] * H4)
            + (x[5] * H5)
            + (x[6] * H6)
            + (x[7] * H7);
    }
}
