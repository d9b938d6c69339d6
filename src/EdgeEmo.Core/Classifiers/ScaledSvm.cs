using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Classifiers;

/// <summary>An SVM on features scaled from 0 to 1.</summary>
/// <param name="followsWearer">
/// The machine learnt from several people, each on their own scale, so a stream needs its own too.
/// </param>
internal sealed class ScaledSvm(FeatureRange range, bool followsWearer, SupportVectorMachine machine)
    : Classifier(machine.Shape with { Layout = Layout.Scaled })
{
    public static ScaledSvm Fit(Samples samples, bool scalesEachPerson, Func<Samples, SupportVectorMachine> fitMachine)
    {
        string PersonOf(Sample sample) => (scalesEachPerson ? sample.Trial.Subject : null) ?? "";
        var ranges = samples
            .All.GroupBy(PersonOf, sample => sample.Features)
            .ToDictionary(person => person.Key, FeatureRange.Of);
        var scaled = samples.Map(sample =>
        {
            var features = new float[sample.Features.Length];
            ranges[PersonOf(sample)].Scale(sample.Features, features);
            return features;
        });
        return new ScaledSvm(FeatureRange.Median(ranges.Values), ranges.Count > 1, fitMachine(scaled));
    }

    public static ScaledSvm Read(BinaryReader reader)
    {
        var shape = Shape.Read(reader, Layout.Scaled);
        var followsWearer = ModelBytes.Integer(reader, 0, 1) == 1;
        var range = new FeatureRange(
            ModelBytes.Floats(reader, shape.FeatureCount),
            ModelBytes.Floats(reader, shape.FeatureCount)
        );
        var scaled = new ScaledSvm(range, followsWearer, SupportVectorMachine.Read(reader));
        if (scaled.Shape != shape)
        {
            throw ModelBytes.Damaged("its scaler and its classifier differ in size");
        }

        return scaled;
    }

    public override IScorer CreateScorer() => followsWearer ? new WearerScorer(this, new WearerRange(range)) : this;

    protected override void AddScores(ReadOnlySpan<float> features, Span<float> scores) =>
        ScoreWithin(range, features, scores);

    protected override void WriteBody(BinaryWriter writer)
    {
        ModelBytes.Write(writer, followsWearer ? 1 : 0);
        ModelBytes.Write(writer, [.. range.Lows, .. range.Highs]);
        machine.Write(writer);
    }

    private void ScoreWithin(FeatureRange scale, ReadOnlySpan<float> features, Span<float> scores)
    {
        Span<float> scaled = stackalloc float[features.Length];
        scale.Scale(features, scaled);
        machine.Score(scaled, 0, scores);
    }

    private sealed class WearerScorer(ScaledSvm classifier, WearerRange wearer) : IScorer
    {
        public void Score(ReadOnlySpan<float> features, ulong badChannels, Span<float> scores)
        {
            classifier.RequireFit(features, scores);
            classifier.ScoreWithin(wearer.Follow(features), features, scores);
        }
    }
}
