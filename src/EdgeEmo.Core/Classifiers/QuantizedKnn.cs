using System.Numerics;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// Canberra nearest neighbours on one byte a feature, in integer arithmetic. For positive values, |p - q| / (p + q) is
/// tanh(|ln p - ln q| / 2), so the byte holds the logarithm, and a parabola that stays within 0.04 of tanh gives the
/// term.
/// </summary>
/// <param name="centres">Each feature's mean logarithm, which gets the middle code.</param>
/// <param name="codes">Shape (seconds, features).</param>
internal sealed class QuantizedKnn(Shape shape, int neighbours, int[] classes, float[] centres, byte[] codes)
    : NearestNeighbours(shape, neighbours, classes)
{
    private const float CodesPerLog = 16;
    private const int MiddleCode = 128;

    // Keeps the logarithm of a flat channel's features finite.
    private const float LeastValue = 1e-12f;

    // Values this many codes apart, a factor of 55, give a whole term.
    private const byte FullGap = 64;

    public static QuantizedKnn Fit(Shape shape, int neighbours, int[] classes, Samples samples)
    {
        float[] centres =
        [
            .. Enumerable
                .Range(0, shape.FeatureCount)
                .Select(feature => samples.All.Average(sample => Log(sample.Features[feature]))),
        ];
        var codes = new byte[classes.Length * centres.Length];
        foreach (var (point, sample) in samples.All.Index())
        {
            Encode(sample.Features, centres, codes.AsSpan(point * centres.Length));
        }

        return new QuantizedKnn(shape, neighbours, classes, centres, codes);
    }

    /// <summary>The Canberra distance in units of 1 / 4096.</summary>
    public static uint Distance(ReadOnlySpan<byte> from, ReadOnlySpan<byte> to)
    {
        var sums = Vector<uint>.Zero;
        var i = 0;
        for (; i <= from.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            var p = new Vector<byte>(from[i..]);
            var q = new Vector<byte>(to[i..]);
            var gaps = Vector.Min(Vector.Max(p, q) - Vector.Min(p, q), new Vector<byte>(FullGap));
            Vector.Widen(gaps, out var low, out var high);
            var twiceFull = new Vector<ushort>(2 * FullGap);
            Vector.Widen((low * (twiceFull - low)) + (high * (twiceFull - high)), out var first, out var second);
            sums += first + second;
        }

        var sum = Vector.Sum(sums);
        for (; i < from.Length; i++)
        {
            var gap = Math.Min(Math.Abs(from[i] - to[i]), FullGap);
            sum += (uint)(gap * ((2 * FullGap) - gap));
        }

        return sum;
    }

    protected override void AddScores(ReadOnlySpan<float> features, Span<float> scores)
    {
        Span<byte> encoded = stackalloc byte[features.Length];
        Encode(features, centres, encoded);
        Vote(new Query(encoded, codes), scores);
    }

    protected override void WriteBody(BinaryWriter writer)
    {
        base.WriteBody(writer);
        ModelBytes.Write(writer, centres);
        writer.Write(codes);
    }

    private static float Log(float value) => MathF.Log(Math.Max(value, LeastValue));

    private static void Encode(ReadOnlySpan<float> features, float[] centres, Span<byte> encoded)
    {
        for (var i = 0; i < features.Length; i++)
        {
            encoded[i] = byte.CreateSaturating(MathF.Round((Log(features[i]) - centres[i]) * CodesPerLog) + MiddleCode);
        }
    }

    private readonly ref struct Query(ReadOnlySpan<byte> encoded, byte[] codes) : IQuery
    {
        private readonly ReadOnlySpan<byte> _encoded = encoded;

        public float DistanceTo(int point) =>
            Distance(_encoded, codes.AsSpan(point * _encoded.Length, _encoded.Length));
    }
}
