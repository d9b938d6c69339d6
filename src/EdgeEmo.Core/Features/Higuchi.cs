using System.Numerics;

namespace EdgeEmo.Core.Features;

/// <summary>Higuchi's fractal dimension, for a column of channels at once.</summary>
internal static class Higuchi
{
    public const int WindowSamples = 1024;
    public const int StepSamples = 10;

    private const int LongestLag = 32;

    // Keeps the logarithm of a flat channel's length finite.
    private const float LeastLength = 1e-20f;

    // The least-squares slope of log length against log(1 / lag) is a weighted sum of the log lengths.
    private static readonly float[] SlopeWeights = BuildSlopeWeights();

    /// <summary>
    /// The mean dimension of the window that ends the series and of each earlier one, a step apart, that fits in it.
    /// </summary>
    /// <param name="paths">Scratch space as long as the series.</param>
    public static Vector<float> MeanDimension(ReadOnlySpan<Vector<float>> series, Span<Vector<float>> paths)
    {
        var windowCount = ((series.Length - WindowSamples) / StepSamples) + 1;
        var sum = Vector<float>.Zero;
        paths = paths[..series.Length];
        for (var lag = 1; lag <= LongestLag; lag++)
        {
            // With the distance walked up to each sample, any window's curve length is a difference, so the windows
            // share the work.
            paths[..lag].Clear();
            for (var i = lag; i < series.Length; i++)
            {
                paths[i] = paths[i - lag] + Vector.Abs(series[i] - series[i - lag]);
            }

            for (var end = series.Length; end >= WindowSamples; end -= StepSamples)
            {
                var length = CurveLength(paths[(end - WindowSamples)..end], lag);
                sum += Vector.Log(length + new Vector<float>(LeastLength)) * SlopeWeights[lag - 1];
            }
        }

        return sum / windowCount;
    }

    private static Vector<float> CurveLength(ReadOnlySpan<Vector<float>> paths, int lag)
    {
        // The first few starting points have room for one step more than the others.
        var (steps, longerCurves) = Math.DivRem(WindowSamples, lag);
        var longer = Vector<float>.Zero;
        var shorter = Vector<float>.Zero;
        for (var start = 0; start < longerCurves; start++)
        {
            longer += paths[start + (steps * lag)] - paths[start];
        }

        for (var start = longerCurves; start < lag; start++)
        {
            shorter += paths[start + ((steps - 1) * lag)] - paths[start];
        }

        return ((longer / steps) + (shorter / (steps - 1))) * ((WindowSamples - 1f) / (lag * lag * lag));
    }

    private static float[] BuildSlopeWeights()
    {
        var logs = Enumerable.Range(1, LongestLag).Select(lag => -Math.Log(lag)).ToArray();
        var mean = logs.Average();
        var spread = logs.Sum(log => (log - mean) * (log - mean));
        return [.. logs.Select(log => (float)((log - mean) / spread))];
    }
}
