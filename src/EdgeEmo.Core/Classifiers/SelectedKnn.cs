namespace EdgeEmo.Core.Classifiers;

/// <summary>Nearest neighbours that see only some of the features.</summary>
internal sealed class SelectedKnn(Shape shape, int[] kept, NearestNeighbours neighbours) : Classifier(shape)
{
    public static SelectedKnn Fit(Samples samples, int[] kept, Layout layout, int neighbourCount)
    {
        var selected = samples.Map(sample => Array.ConvertAll(kept, feature => sample.Features[feature]));
        return new SelectedKnn(
            Shape.Of(Layout.Selected, samples),
            kept,
            NearestNeighbours.Fit(selected, layout, neighbourCount)
        );
    }

    public static SelectedKnn Read(BinaryReader reader, Shape shape)
    {
        var inner = Shape.Read(reader, Layout.CanberraKnn, Layout.QuantizedCanberraKnn);
        var neighbours = NearestNeighbours.Read(reader, inner);
        if (inner.ClassCount != shape.ClassCount)
        {
            throw ModelBytes.Damaged("its parts differ in their number of classes");
        }

        var kept = ModelBytes.Integers(reader, inner.FeatureCount, 0, shape.FeatureCount - 1);
        return new SelectedKnn(shape, kept, neighbours);
    }

    protected override void AddScores(ReadOnlySpan<float> features, Span<float> scores)
    {
        Span<float> selected = stackalloc float[kept.Length];
        for (var i = 0; i < kept.Length; i++)
        {
            selected[i] = features[kept[i]];
        }

        neighbours.Score(selected, 0, scores);
    }

    protected override void WriteBody(BinaryWriter writer)
    {
        neighbours.Write(writer);
        ModelBytes.Write(writer, kept);
    }
}
