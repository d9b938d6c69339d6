using System.Numerics;
using System.Numerics.Tensors;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Matching;

/// <summary>What a calibration's signal was like, whatever its labels and its method.</summary>
/// <param name="UsualDistance">The median distance of the calibration's own stretches from the rest of it.</param>
internal sealed record Likeness(SignatureSpace Space, KnownVariation Variation, float UsualDistance)
{
    /// <summary>A signal is judged by its mean over a window of this many blocks.</summary>
    public const int WindowBlocks = 4;
    public const int BlockSeconds = 4;
    public const int WindowSeconds = WindowBlocks * BlockSeconds;

    /// <summary>A wearer's later sittings lie near 1, and nine in ten strangers beyond 1.7.</summary>
    public const float PoorFromDistance = 1.65f;

    /// <summary>Its size in signatures: the variation's centre and directions, and the space's own values.</summary>
    public const int MostVectors = KnownVariation.MostStretches + 6;

    public static FeatureStream CreateCovariances(Montage stream, Montage wanted) =>
        new(stream, wanted, new CovarianceExtractor(wanted, SubBands.Default));

    /// <summary>Whether a method's own features are those covariances, which then need not be computed twice.</summary>
    public static bool AreCovariancesOf(IMethod method, MethodOptions options) =>
        method is TangentKnnMethod && options.Bands is null or [];

    /// <summary>Whether a trained model's features are those covariances, with nothing cleaned out of them.</summary>
    public static bool AreFeaturesOf(EmotionModel model) =>
        model.Artefacts is null && AreCovariancesOf(model.Implementation, model.Options);

    public static Likeness Read(BinaryReader reader, int channels)
    {
        var space = SignatureSpace.Read(reader, channels);
        return new Likeness(space, KnownVariation.Read(reader, space.Length), reader.ReadFinite(1)[0]);
    }

    public void Write(BinaryWriter writer)
    {
        Space.Write(writer);
        Variation.Write(writer);
        writer.Write(UsualDistance);
    }

    /// <summary>How far a signal lies from the calibration, as a multiple of the usual distance.</summary>
    /// <param name="meanInverse">The mean of what the space's map gave for its seconds. It is overwritten.</param>
    public float DistanceOf(Span<float> meanInverse, Span<Vector4> scratch)
    {
        Space.ToSignature(meanInverse, scratch);
        Variation.RemoveFrom(meanInverse);
        return KnownVariation.SizeOf(meanInverse) / UsualDistance;
    }

    /// <summary>The distance of a whole clip. Null if it has too few usable seconds.</summary>
    public float? DistanceOf(EegClip clip, Montage wanted, int fewestSeconds)
    {
        var map = Space.CreateMap();
        var inverse = new float[Space.Length];
        var sum = new float[Space.Length];
        var seconds = 0;
        foreach (var second in CreateCovariances(clip.Montage, wanted).ReadEach(clip))
        {
            map.Map(second.Values, second.BadChannels, inverse);
            TensorPrimitives.Add(sum, inverse, sum);
            seconds++;
        }

        if (seconds < fewestSeconds)
        {
            return null;
        }

        TensorPrimitives.Divide(sum, seconds, sum);
        return DistanceOf(sum, Space.CreateScratch());
    }
}
