using System.Numerics;
using System.Runtime.InteropServices;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>A column is as many neighbouring channels as one vector has lanes.</summary>
internal static class Columns
{
    public static void Copy(EegWindow window, int column, Span<Vector<float>> series)
    {
        var source = Lanes.Of(window.Microvolts);
        var step = window.Stride / Vector<float>.Count;
        for (var sample = 0; sample < series.Length; sample++)
        {
            series[sample] = source[(sample * step) + column];
        }
    }

    public static Span<float> Floats(Span<Vector<float>> vectors) => MemoryMarshal.Cast<Vector<float>, float>(vectors);

    /// <summary>
    /// Where a channel's value lies among the <see cref="Floats"/> of vectors with shape (columns, measures).
    /// </summary>
    public static int PlaceOf(int channel, int measure, int measureCount)
    {
        var (column, lane) = Math.DivRem(channel, Vector<float>.Count);
        return (((column * measureCount) + measure) * Vector<float>.Count) + lane;
    }

    public static Vector<float> Mean(ReadOnlySpan<Vector<float>> series)
    {
        var sum = Vector<float>.Zero;
        foreach (var value in series)
        {
            sum += value;
        }

        return sum / series.Length;
    }

    public static Vector<float> SumOfSquares(ReadOnlySpan<Vector<float>> series, Vector<float> centre = default)
    {
        var sum = Vector<float>.Zero;
        foreach (var value in series)
        {
            sum = Vector.MultiplyAddEstimate(value - centre, value - centre, sum);
        }

        return sum;
    }

    public static Vector<float> Variance(ReadOnlySpan<Vector<float>> series) =>
        SumOfSquares(series, Mean(series)) / series.Length;
}
