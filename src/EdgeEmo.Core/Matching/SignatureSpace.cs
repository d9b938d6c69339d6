using System.Numerics;
using System.Numerics.Tensors;
using EdgeEmo.Core.Methods.Tangent;

namespace EdgeEmo.Core.Matching;

/// <summary>
/// Describes a signal by its signature: its band covariances as a tangent vector, with each value in deviations of the
/// calibration's seconds. The last step is linear, so a mean of many seconds takes it only once.
/// </summary>
/// <param name="Reference">The calibration's mean covariances.</param>
/// <param name="Centre">The calibration's mean of what <see cref="InverseMap"/> inverts.</param>
/// <param name="Corrections">A factor for each channel: all 1 until the model is re-centred.</param>
/// <param name="Roots">The square roots of the reference, as whole matrices.</param>
/// <param name="Scales">One over the deviation of each value.</param>
internal sealed record SignatureSpace(
    float[] Reference,
    float[] Centre,
    float[] Corrections,
    float[] Roots,
    float[] Scales
)
{
    private const float LeastVariance = 1e-8f;

    public int Length => Reference.Length;

    private int Channels => Corrections.Length;

    /// <param name="shared">
    /// A classifier that was trained on these covariances. The space then maps as it does, so that a live second is
    /// inverted only once.
    /// </param>
    public static SignatureSpace Fit(int channels, IReadOnlyList<float[]> covariances, TangentClassifier? shared)
    {
        var tangent = shared is null
            ? new TangentSpace(channels, covariances)
            : new TangentSpace(channels, shared.Reference);
        var uncentred = InverseMap.Uncentred(tangent.Reference, channels);
        float[][] vectors = [.. covariances.Select(uncentred.Map)];
        var centre = shared?.Centre ?? Discriminant.Mean(vectors);
        var squares = new float[centre.Length];
        foreach (var vector in vectors)
        {
            TensorPrimitives.Subtract(vector, centre, vector);
            tangent.ToTangent(vector);
            TensorPrimitives.MultiplyAdd(vector, vector, squares, squares);
        }

        float[] scales = [.. squares.Select(sum => 1 / MathF.Sqrt((sum / vectors.Length) + LeastVariance))];
        return new SignatureSpace(
            tangent.Reference,
            centre,
            [.. Enumerable.Repeat(1f, channels)],
            tangent.Roots,
            scales
        );
    }

    public static SignatureSpace Read(BinaryReader reader, int channels)
    {
        var bands = SubBands.Default.Count;
        var length = bands * Packed.Length(channels);
        return new SignatureSpace(
            reader.ReadFinite(length),
            reader.ReadFinite(length),
            reader.ReadFinite(channels),
            reader.ReadFinite(bands * channels * channels),
            reader.ReadFinite(length)
        );
    }

    public void Write(BinaryWriter writer)
    {
        foreach (var values in new[] { Reference, Centre, Corrections, Roots, Scales })
        {
            writer.WriteArray<float>(values);
        }
    }

    public InverseMap CreateMap() => new(Reference, Centre, Corrections);

    public bool MapsLike(TangentClassifier classifier) =>
        Reference.SequenceEqual(classifier.Reference)
        && Centre.SequenceEqual(classifier.Centre)
        && Corrections.SequenceEqual(classifier.Corrections);

    public Vector4[] CreateScratch() => new Vector4[(Channels + 1) * Channels];

    /// <summary>Turns what the map gives, or a mean of that, into a signature, in place.</summary>
    public void ToSignature(Span<float> inverse, Span<Vector4> scratch)
    {
        var pairs = Packed.Length(Channels);
        var cells = Channels * Channels;
        var matrices = Packed.Vectors(inverse);
        var roots = Packed.Vectors(Roots);
        for (var quartet = 0; quartet < matrices.Length / pairs; quartet++)
        {
            var root = roots.Slice(quartet * cells, cells);
            Packed.Sandwich(matrices.Slice(quartet * pairs, pairs), root, Channels, scratch);
        }

        TensorPrimitives.Multiply(inverse, Scales, inverse);
    }
}
