using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Core.Classifiers;

/// <summary>The least and the greatest value of each feature.</summary>
internal sealed record FeatureRange(float[] Lows, float[] Highs)
{
    public static FeatureRange Of(IEnumerable<float[]> seconds)
    {
        var range = new FeatureRange([.. seconds.First()], [.. seconds.First()]);
        foreach (var features in seconds)
        {
            range.Include(features);
        }

        return range;
    }

    public static FeatureRange Median(IReadOnlyCollection<FeatureRange> ranges)
    {
        var features = Enumerable.Range(0, ranges.First().Lows.Length);
        return new FeatureRange(
            [.. features.Select(feature => ranges.Select(range => range.Lows[feature]).Median())],
            [.. features.Select(feature => ranges.Select(range => range.Highs[feature]).Median())]
        );
    }

    public FeatureRange Copy() => new([.. Lows], [.. Highs]);

    public void Include(ReadOnlySpan<float> features)
    {
        TensorPrimitives.Min(Lows, features, Lows);
        TensorPrimitives.Max(Highs, features, Highs);
    }

    /// <summary>A value outside the range lands outside 0 to 1. A feature that never varied gives 0.</summary>
    public void Scale(ReadOnlySpan<float> features, Span<float> scaled)
    {
        for (var i = 0; i < features.Length; i++)
        {
            scaled[i] = Highs[i] > Lows[i] ? (features[i] - Lows[i]) / (Highs[i] - Lows[i]) : 0;
        }
    }
}
