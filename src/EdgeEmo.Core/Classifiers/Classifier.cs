using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Classifiers;

/// <summary>The first number of a stored classifier. It is also the version: a changed layout takes a new one.</summary>
internal enum Layout
{
    EuclideanKnn = 1,
    CanberraKnn = 2,
    QuantizedCanberraKnn = 3,
    LinearDiscriminant = 4,
    SupportVectorMachine = 5,
    Thresholds = 6,
    Selected = 7,
    Scaled = 8,
}

/// <summary>What every stored classifier begins with.</summary>
internal readonly record struct Shape(Layout Layout, int FeatureCount, int ClassCount)
{
    private const int MostFeatures = 4096;

    public static Shape Of(Layout layout, Samples samples) => new(layout, samples.FeatureCount, samples.ClassCount);

    public static Shape Read(BinaryReader reader, params ReadOnlySpan<Layout> expected)
    {
        var layout = (Layout)ModelBytes.Integer(reader, 0, int.MaxValue);
        return expected.Contains(layout)
            ? new Shape(
                layout,
                ModelBytes.Integer(reader, 1, MostFeatures),
                ModelBytes.Integer(reader, 1, Limits.Labels)
            )
            : throw ModelBytes.Damaged($"its classifier has layout {(int)layout}, which this method does not use");
    }
}

/// <summary>A classifier that keeps its scratch space on the stack, and so can be the scorer of any number of streams.</summary>
internal abstract class Classifier(Shape shape) : IClassifier, IScorer
{
    public Shape Shape { get; } = shape;

    public virtual IScorer CreateScorer() => this;

    public void Score(ReadOnlySpan<float> features, ulong badChannels, Span<float> scores)
    {
        RequireFit(features, scores);
        scores.Clear();
        AddScores(features, scores);
    }

    public void Write(BinaryWriter writer)
    {
        ModelBytes.Write(writer, (int)Shape.Layout, Shape.FeatureCount, Shape.ClassCount);
        WriteBody(writer);
    }

    protected void RequireFit(ReadOnlySpan<float> features, ReadOnlySpan<float> scores)
    {
        if (features.Length != Shape.FeatureCount || scores.Length != Shape.ClassCount)
        {
            throw ModelBytes.Damaged(
                $"it has {Shape.FeatureCount} features and {Shape.ClassCount} classes, where {features.Length} and {scores.Length} belong"
            );
        }
    }

    /// <summary>The scores start at zero.</summary>
    protected abstract void AddScores(ReadOnlySpan<float> features, Span<float> scores);

    protected abstract void WriteBody(BinaryWriter writer);
}
