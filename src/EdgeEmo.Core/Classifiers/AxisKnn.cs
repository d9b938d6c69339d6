using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// One classifier votes on the level of valence and another on that of arousal (Sarno et al. 2016). A cell scores the
/// product of its two shares, so the best cell is the one where the two winning levels meet.
/// </summary>
internal sealed class AxisKnn(Shape shape, IReadOnlyList<GridCell> cells, Classifier valence, Classifier arousal)
    : Classifier(shape)
{
    /// <param name="fitAxis">Takes seconds whose class is their level on one axis, and their rating on it.</param>
    public static AxisKnn Fit(
        Samples samples,
        IReadOnlyList<GridCell> cells,
        Func<Samples, Func<Sample, double>, Classifier> fitAxis
    )
    {
        Classifier FitOne(Func<GridCell, int> levelOf, Func<Rating, double> ratingOf)
        {
            var byLevel = samples
                .All.GroupBy(sample => sample.Trial)
                .SelectMany(seconds =>
                {
                    var cell = cells[seconds.Key.Class];
                    var trial = seconds.Key with { Class = levelOf(cell), Rating = seconds.Key.Rating ?? cell.Centre };
                    return seconds.Select(second => second with { Trial = trial });
                });
            return fitAxis(new Samples([.. byLevel], GridCell.Levels), sample => ratingOf(sample.Trial.Rating!.Value));
        }

        return new AxisKnn(
            Shape.Of(Layout.Axes, samples),
            cells,
            FitOne(cell => cell.Valence, rating => rating.Valence),
            FitOne(cell => cell.Arousal, rating => rating.Arousal)
        );
    }

    public static AxisKnn Read(BinaryReader reader, Shape shape, Func<BinaryReader, Classifier> readAxis)
    {
        var levels = ModelBytes.Integers(reader, 2 * shape.ClassCount, 0, GridCell.Levels - 1);
        GridCell[] cells = [.. levels.Chunk(2).Select(pair => new GridCell(pair[0], pair[1]))];
        return new AxisKnn(shape, cells, readAxis(reader), readAxis(reader));
    }

    protected override void AddScores(ReadOnlySpan<float> features, Span<float> scores)
    {
        Span<float> valenceShares = stackalloc float[GridCell.Levels];
        Span<float> arousalShares = stackalloc float[GridCell.Levels];
        valence.Score(features, 0, valenceShares);
        arousal.Score(features, 0, arousalShares);
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = valenceShares[cells[i].Valence] * arousalShares[cells[i].Arousal];
        }
    }

    protected override void WriteBody(BinaryWriter writer)
    {
        foreach (var cell in cells)
        {
            ModelBytes.Write(writer, cell.Valence, cell.Arousal);
        }

        valence.Write(writer);
        arousal.Write(writer);
    }
}
