namespace EdgeEmo.Core.Classifiers;

/// <summary>Arousal is one feature; valence is the feature of the left hemisphere less that of the right.</summary>
internal readonly record struct ThresholdInputs(int Arousal, int Left, int Right)
{
    public float ValenceOf(ReadOnlySpan<float> features) => features[Left] - features[Right];
}

/// <summary>
/// The classes of one arousal level, from the lowest valence feature to the highest, and the cuts between them.
/// </summary>
internal sealed record ArousalLevel(int[] Classes, float[] ValenceCuts);

/// <summary>
/// Cuts the arousal feature into levels, then the valence feature within the level (Liu et al. 2010).
/// </summary>
internal sealed class Thresholds(Shape shape, ThresholdInputs inputs, float[] arousalCuts, ArousalLevel[] levels)
    : Classifier(shape)
{
    public const int MostLevels = 3;

    public static Thresholds Read(BinaryReader reader)
    {
        var shape = Shape.Read(reader, Layout.Thresholds);
        var inputs = ModelBytes.Integers(reader, 3, 0, shape.FeatureCount - 1);
        var levels = new ArousalLevel[ModelBytes.Integer(reader, 1, MostLevels)];
        var arousalCuts = ModelBytes.Floats(reader, levels.Length - 1);
        foreach (ref var level in levels.AsSpan())
        {
            var count = ModelBytes.Integer(reader, 1, shape.ClassCount);
            level = new ArousalLevel(
                ModelBytes.Integers(reader, count, 0, shape.ClassCount - 1),
                ModelBytes.Floats(reader, count - 1)
            );
        }

        return new Thresholds(shape, new ThresholdInputs(inputs[0], inputs[1], inputs[2]), arousalCuts, levels);
    }

    /// <summary>The cuts between means that are in rising order.</summary>
    public static float[] Midpoints(IEnumerable<float> means) =>
        [.. means.Zip(means.Skip(1), (low, high) => (low + high) / 2)];

    public int Decide(ReadOnlySpan<float> features)
    {
        var level = levels[CutsBelow(arousalCuts, features[inputs.Arousal])];
        return level.Classes[CutsBelow(level.ValenceCuts, inputs.ValenceOf(features))];
    }

    protected override void AddScores(ReadOnlySpan<float> features, Span<float> scores) => scores[Decide(features)] = 1;

    protected override void WriteBody(BinaryWriter writer)
    {
        ModelBytes.Write(writer, inputs.Arousal, inputs.Left, inputs.Right, levels.Length);
        ModelBytes.Write(writer, arousalCuts);
        foreach (var level in levels)
        {
            ModelBytes.Write(writer, [level.Classes.Length, .. level.Classes]);
            ModelBytes.Write(writer, level.ValenceCuts);
        }
    }

    private static int CutsBelow(float[] cuts, float value)
    {
        var count = 0;
        while (count < cuts.Length && cuts[count] <= value)
        {
            count++;
        }

        return count;
    }
}
