using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// A classifier that keeps its scratch space on the stack, and so can be the scorer of any number of streams.
/// </summary>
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
                $"it has {Shape.FeatureCount} features and {Shape.ClassCount} classes, "
                    + $"where {features.Length} and {scores.Length} belong"
            );
        }
    }

    /// <summary>The scores start at zero.</summary>
    protected abstract void AddScores(ReadOnlySpan<float> features, Span<float> scores);

    protected abstract void WriteBody(BinaryWriter writer);
}
