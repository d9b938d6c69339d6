namespace EdgeEmo.Core.Classifiers;

/// <summary>What every stored classifier begins with.</summary>
internal readonly record struct Shape(Layout Layout, int FeatureCount, int ClassCount)
{
    private const int MostFeatures = 4096;

    public static Shape Of(Layout layout, Samples samples) => new(layout, samples.FeatureCount, samples.ClassCount);

    public static Shape Read(BinaryReader reader, params ReadOnlySpan<Layout> expected)
    {
        var layout = (Layout)ModelBytes.Integer(reader, 0, int.MaxValue);
        if (!expected.Contains(layout))
        {
            throw ModelBytes.Damaged($"its classifier has layout {(int)layout}, which this method does not use");
        }

        var featureCount = ModelBytes.Integer(reader, 1, MostFeatures);
        var classCount = ModelBytes.Integer(reader, 1, Limits.Labels);
        return new Shape(layout, featureCount, classCount);
    }
}
