using System.Numerics;
using System.Numerics.Tensors;

namespace EdgeEmo.Core.Classifiers;

/// <summary>Nearest neighbours by Euclidean or Canberra distance.</summary>
/// <param name="points">Shape (seconds, features).</param>
internal sealed class FloatKnn(Shape shape, int neighbours, int[] classes, float[] points)
    : NearestNeighbours(shape, neighbours, classes)
{
    /// <summary>The sum of |p - q| / (|p| + |q|), where 0 / 0 counts as 0.</summary>
    public static float Canberra(ReadOnlySpan<float> from, ReadOnlySpan<float> to)
    {
        const float LeastSize = 1e-30f;
        var sums = Vector<float>.Zero;
        var i = 0;
        for (; i <= from.Length - Vector<float>.Count; i += Vector<float>.Count)
        {
            var p = new Vector<float>(from[i..]);
            var q = new Vector<float>(to[i..]);
            sums += Vector.Abs(p - q) / (Vector.Abs(p) + Vector.Abs(q) + new Vector<float>(LeastSize));
        }

        var sum = Vector.Sum(sums);
        for (; i < from.Length; i++)
        {
            sum += Math.Abs(from[i] - to[i]) / (Math.Abs(from[i]) + Math.Abs(to[i]) + LeastSize);
        }

        return sum;
    }

    protected override void AddScores(ReadOnlySpan<float> features, Span<float> scores) =>
        Vote(new Query(features, points, Shape.Layout == Layout.CanberraKnn), scores);

    protected override void WriteBody(BinaryWriter writer)
    {
        base.WriteBody(writer);
        ModelBytes.Write(writer, points);
    }

    private readonly ref struct Query(ReadOnlySpan<float> features, float[] points, bool isCanberra) : IQuery
    {
        private readonly ReadOnlySpan<float> _features = features;

        public float DistanceTo(int point)
        {
            var stored = points.AsSpan(point * _features.Length, _features.Length);
            return isCanberra ? Canberra(_features, stored) : TensorPrimitives.Distance(_features, stored);
        }
    }
}
