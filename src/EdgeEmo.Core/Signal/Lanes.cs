using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EdgeEmo.Core.Signal;

/// <summary>Helpers for code that gives each channel one lane of a portable vector.</summary>
internal static class Lanes
{
    /// <summary>No amplifier reports a hundred volts: such a value counts as lost, as NaN does.</summary>
    public const float LargestMicrovolts = 1e8f;

    public static int VectorsFor(int channels) => (channels + Vector<float>.Count - 1) / Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<float>> Of(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    /// <summary>Writes each channel's mean square.</summary>
    public static void Power(EegWindow window, Span<float> powers)
    {
        var samples = Of(window.Microvolts);
        var step = window.Stride / Vector<float>.Count;
        for (var column = 0; column < VectorsFor(window.Montage.Count); column++)
        {
            // Two sums, so that neither waits for its own last result.
            var even = Vector<float>.Zero;
            var odd = Vector<float>.Zero;
            for (var i = column; i < samples.Length; i += 2 * step)
            {
                even = Vector.MultiplyAddEstimate(samples[i], samples[i], even);
                odd = Vector.MultiplyAddEstimate(samples[i + step], samples[i + step], odd);
            }

            Of(powers)[column] = (even + odd) / EegWindow.RateHz;
        }
    }

    /// <summary>A filter on a flat channel decays into subnormal numbers, which are slow on many processors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Flush(Vector<float> values) =>
        Vector.ConditionalSelect(
            Vector.LessThan(Vector.Abs(values), new Vector<float>(1e-15f)),
            Vector<float>.Zero,
            values
        );
}
