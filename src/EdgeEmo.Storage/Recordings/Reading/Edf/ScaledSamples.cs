using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Reading.Edf;

/// <summary>
/// <see cref="ChannelScale.ToMicrovolts"/> for many samples at once. It is a tuned kernel, because one sample at a time
/// took a large share of what <c>classify</c> takes.
/// </summary>
internal static class ScaledSamples
{
    /// <summary>Writes every <paramref name="stride"/>th value of <paramref name="channel"/>.</summary>
    public static void Decode(ReadOnlySpan<short> stored, ChannelScale scale, Span<float> channel, int stride)
    {
        var step = Vector128.Create((scale.PhysicalMax - scale.PhysicalMin) / (scale.DigitalMax - scale.DigitalMin));
        var atZero = Vector128.Create(scale.PhysicalMin) - (step * scale.DigitalMin);
        var at = 0;
        while (stored.Length >= Vector128<short>.Count)
        {
            var (lower, upper) = Vector128.Widen(Vector128.Create(stored));
            Scatter(MicrovoltsOf(lower, step, atZero), channel, ref at, stride);
            Scatter(MicrovoltsOf(upper, step, atZero), channel, ref at, stride);
            stored = stored[Vector128<short>.Count..];
        }

        foreach (var digital in stored)
        {
            channel[at] = MicrovoltsOf(Vector128.Create<int>(digital), step, atZero)[0];
            at += stride;
        }
    }

    // In doubles, so that a value is rounded only once.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> MicrovoltsOf(Vector128<int> digital, Vector128<double> step, Vector128<double> zero)
    {
        var (lower, upper) = Vector128.Widen(Vector128.ConvertToSingle(digital));
        return Vector128.Narrow((lower * step) + zero, (upper * step) + zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(Vector128<float> values, Span<float> channel, ref int at, int stride)
    {
        channel[at] = values[0];
        channel[at += stride] = values[1];
        channel[at += stride] = values[2];
        channel[at += stride] = values[3];
        at += stride;
    }
}
