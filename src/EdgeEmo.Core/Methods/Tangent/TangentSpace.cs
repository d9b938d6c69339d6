using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// The tangent space at the calibration's mean covariance M, for training. With S the root of M and A = S^-1 C S^-1,
/// the logarithm of A is replaced by its Cayley approximation 2 - 4 (A + 1)^-1. That is bounded, so a blink cannot
/// dominate, and up to constants it equals -S (C + M)^-1 S, so that S folds into the learnt axes and a live second
/// needs no eigendecomposition.
/// </summary>
internal sealed class TangentSpace
{
    /// <summary>
    /// How far each covariance is pulled toward its mean variance: a second of a narrow band is far from full rank.
    /// </summary>
    public const float Shrinkage = 0.1f;

    private const float LeastVariance = 1e-6f;

    private readonly int _channels;
    private readonly int _pairs;
    private readonly Vector4[][] _roots;
    private readonly Vector4[] _scratch;

    public TangentSpace(int channels, IReadOnlyList<float[]> covariances)
        : this(channels, MeanOf(channels, covariances)) { }

    public TangentSpace(int channels, float[] reference)
    {
        _channels = channels;
        _pairs = Packed.Length(channels);
        Reference = reference;
        _roots = [.. Packed.Vectors(reference).ToArray().Chunk(_pairs).Select(RootOf)];
        _scratch = new Vector4[(channels + 1) * channels];
    }

    public float[] Reference { get; }

    /// <summary>S for each band, as whole matrices.</summary>
    public float[] Roots => Packed.Floats(_roots.SelectMany(root => root).ToArray()).ToArray();

    /// <summary>Turns what <see cref="InverseMap"/> gives into a tangent vector, in place.</summary>
    public void ToTangent(Span<float> inverse)
    {
        for (var quartet = 0; quartet < _roots.Length; quartet++)
        {
            Packed.Sandwich(Quartet(inverse, quartet), _roots[quartet], _channels, _scratch);
        }
    }

    /// <summary>
    /// Turns weights on tangent vectors into weights that give the same sum on what <see cref="InverseMap"/> gives, in
    /// place.
    /// </summary>
    public void Fold(Span<float> axis)
    {
        for (var quartet = 0; quartet < _roots.Length; quartet++)
        {
            var matrix = Quartet(axis, quartet);
            Packed.ScaleOffDiagonal(matrix, _channels, 0.5f);
            Packed.Sandwich(matrix, _roots[quartet], _channels, _scratch);
            Packed.ScaleOffDiagonal(matrix, _channels, 2);
        }
    }

    private Span<Vector4> Quartet(Span<float> values, int quartet) =>
        Packed.Vectors(values).Slice(quartet * _pairs, _pairs);

    private static float[] MeanOf(int channels, IReadOnlyList<float[]> covariances)
    {
        var quartets = covariances[0].Length / SubBands.Lanes / Packed.Length(channels);
        var means = Enumerable.Range(0, quartets).SelectMany(quartet => MeanOf(channels, covariances, quartet));
        return Packed.Floats(means.ToArray()).ToArray();
    }

    // The mean shape times the geometric mean of the power, so that a loud second counts no more than a quiet one.
    private static Vector4[] MeanOf(int channels, IReadOnlyList<float[]> covariances, int quartet)
    {
        var mean = new Vector4[Packed.Length(channels)];
        var logPower = Vector4.Zero;
        foreach (var covariance in covariances)
        {
            var matrix = Packed.Vectors(covariance).Slice(quartet * mean.Length, mean.Length);
            var power = Vector4.Max(Packed.Trace(matrix, channels) / channels, new Vector4(LeastVariance));
            logPower += Vector4.Log(power) / covariances.Count;
            var weight = new Vector4((1 - Shrinkage) / covariances.Count) / power;
            for (var i = 0; i < mean.Length; i++)
            {
                mean[i] += matrix[i] * weight;
            }
        }

        Packed.AddToDiagonal(mean, channels, new Vector4(Shrinkage));
        return [.. mean.Select(value => value * Vector4.Exp(logPower))];
    }

    private Vector4[] RootOf(Vector4[] packed)
    {
        var roots = new Vector4[_channels * _channels];
        for (var lane = 0; lane < SubBands.Lanes; lane++)
        {
            var evd = Matrix<double>
                .Build.Dense(_channels, _channels, (i, j) => packed[Packed.IndexOf(i, j)][lane])
                .Evd(Symmetricity.Symmetric);
            var root = (evd.EigenVectors * evd.D.PointwiseSqrt()).TransposeAndMultiply(evd.EigenVectors);
            for (var i = 0; i < roots.Length; i++)
            {
                roots[i][lane] = (float)root[i / _channels, i % _channels];
            }
        }

        return roots;
    }
}
