namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>What <c>tangent-knn</c> learns.</summary>
/// <param name="Reference">The calibration's mean covariances.</param>
/// <param name="Centre">The calibration's mean of what <see cref="InverseMap"/> inverts.</param>
/// <param name="Corrections">A factor for each channel: all 1 until the model is re-centred.</param>
/// <param name="Axes">Weights on the output of <see cref="InverseMap"/>, in steps of the int8 grid.</param>
/// <param name="ClassSpread">
/// How far the classes lie from the centre, in steps of the grid. A model of version 1 has none and does not adapt, so
/// that its recordings replay as they were.
/// </param>
internal sealed record TangentClassifier(
    float[] Reference,
    float[] Centre,
    float[] Corrections,
    float[][] Axes,
    QuantizedNeighbours Neighbours,
    PowerProfile Powers,
    float? ClassSpread
) : IRecentrable
{
    private const int FirstVersion = 1;
    private const int AdaptingVersion = 2;
    private const int MostQuartets = 3;

    public static TangentClassifier Read(BinaryReader reader)
    {
        var version = reader.ReadCount(FirstVersion, AdaptingVersion);
        var channels = reader.ReadCount(1, Limits.Electrodes);
        var bands = reader.ReadCount(1, MostQuartets) * SubBands.Lanes;
        var axes = reader.ReadCount(0, Limits.Labels - 1);
        var length = bands * Packed.Length(channels);
        return new TangentClassifier(
            reader.ReadFinite(length),
            reader.ReadFinite(length),
            reader.ReadFinite(channels),
            reader.ReadEach(axes, source => source.ReadFinite(length)),
            QuantizedNeighbours.Read(reader, axes),
            PowerProfile.Read(reader, channels, bands),
            version == FirstVersion ? null : Math.Max(1, reader.ReadFinite(1)[0])
        );
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(ClassSpread is null ? FirstVersion : AdaptingVersion);
        writer.Write(Corrections.Length);
        writer.Write(Reference.Length / Packed.Length(Corrections.Length) / SubBands.Lanes);
        writer.Write(Axes.Length);
        writer.WriteArray<float>(Reference);
        writer.WriteArray<float>(Centre);
        writer.WriteArray<float>(Corrections);
        foreach (var axis in Axes)
        {
            writer.WriteArray<float>(axis);
        }

        Neighbours.Write(writer);
        Powers.Write(writer);
        if (ClassSpread is { } spread)
        {
            writer.Write(spread);
        }
    }

    public IScorer CreateScorer() => new Scorer(this);

    public IClassifier Recentre(IReadOnlyList<float[]> baseline) =>
        this with
        {
            Corrections = Powers.CorrectionsFor(baseline),
        };

    private sealed class Scorer(TangentClassifier model) : IAdaptingScorer
    {
        private readonly InverseMap _map = new(model.Reference, model.Centre, model.Corrections);
        private readonly float[] _inverse = new float[model.Reference.Length];
        private readonly float[] _position = new float[model.Axes.Length];
        private readonly sbyte[] _point = new sbyte[model.Axes.Length];
        private readonly int[] _distances = new int[model.Neighbours.ScratchLength];

        public ReadOnlySpan<float> LastInverse => _inverse;

        public void Score(ReadOnlySpan<float> features, ulong badChannels, Span<float> scores)
        {
            Project(features, badChannels);
            Vote(scores);
        }

        public void Score(ReadOnlySpan<float> features, ulong badChannels, ref SittingOffset offset, Span<float> scores)
        {
            Project(features, badChannels);
            if (model.ClassSpread is { } spread)
            {
                offset.RemoveFrom(_position, spread);
            }

            Vote(scores);
        }

        private void Project(ReadOnlySpan<float> features, ulong badChannels)
        {
            _map.Map(features, badChannels, _inverse);
            for (var axis = 0; axis < _position.Length; axis++)
            {
                _position[axis] = Packed.Dot(model.Axes[axis], _inverse);
            }
        }

        private void Vote(Span<float> scores)
        {
            for (var axis = 0; axis < _point.Length; axis++)
            {
                _point[axis] = QuantizedNeighbours.Quantize(_position[axis]);
            }

            model.Neighbours.Vote(_point, _distances, scores);
        }
    }
}
