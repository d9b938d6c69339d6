using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// Puts each cut midway between the means on its two sides. The order of the levels, and of the classes within one,
/// is the order measured in this person, which gives them their own lateralisation.
/// </summary>
internal static class ThresholdTrainer
{
    private const double MiddleRating = (Rating.Lowest + Rating.Highest) / 2;

    public static Thresholds Fit(Samples samples, IReadOnlyList<Rating?> classPlaces, ThresholdInputs inputs)
    {
        var classes = Array.ConvertAll(samples.PresentClasses(), @class =>
        {
            var seconds = samples.FeaturesOf(@class);
            var (arousal, valence) = (
                seconds.Average(second => second[inputs.Arousal]),
                seconds.Average(second => inputs.ValenceOf(second))
            );
            return new Measured(@class, classPlaces[@class], seconds, arousal, valence);
        });
        var groupings = classes.All(@class => @class.Place is not null)
            ? GroupingsByPlace(classes)
            : GroupingsByMeasure(classes);
        return groupings
            .Select(grouping => Build(Shape.Of(Layout.Thresholds, samples), inputs, grouping))
            .MaxBy(thresholds =>
                classes.Average(@class =>
                    @class.Seconds.Average(second => thresholds.Decide(second) == @class.Index ? 1 : 0)
                )
            )!;
    }

    private static IEnumerable<IEnumerable<IEnumerable<Measured>>> GroupingsByPlace(Measured[] classes)
    {
        // Where the classes pair off into an unpleasant and a pleasant one, as the paper's six do, each pair is a level.
        var sides = classes
            .OrderBy(@class => @class.Place!.Value.Arousal)
            .ToLookup(@class => @class.Place!.Value.Valence >= MiddleRating);
        if (sides[false].Count() == sides[true].Count() && sides[true].Count() <= Thresholds.MostLevels)
        {
            yield return sides[false].Zip(sides[true], (unpleasant, pleasant) => new[] { unpleasant, pleasant });
        }

        var byArousal = classes.GroupBy(@class => @class.Place!.Value.Arousal).ToList();
        yield return byArousal.Count <= Thresholds.MostLevels
            ? byArousal
            : classes.GroupBy(@class =>
                EmotionWords.NameOf(@class.Place!.Value with { Valence = MiddleRating }, Thresholds.MostLevels)
            );
    }

    /// <summary>Every way to cut the classes, in the order of their arousal feature, into one, two or three runs.</summary>
    private static IEnumerable<IEnumerable<IEnumerable<Measured>>> GroupingsByMeasure(Measured[] classes)
    {
        Measured[] ordered = [.. classes.OrderBy(@class => @class.Arousal)];
        return from first in Enumerable.Range(1, ordered.Length)
            from second in Enumerable.Range(first, ordered.Length - first + 1)
            select new[] { ordered[..first], ordered[first..second], ordered[second..] }.Where(run => run.Length > 0);
    }

    private static Thresholds Build(Shape shape, ThresholdInputs inputs, IEnumerable<IEnumerable<Measured>> grouping)
    {
        static float ArousalOf(IEnumerable<Measured> level) => level.Average(@class => @class.Arousal);
        static float[] Midpoints(IEnumerable<float> means) =>
            [.. means.Zip(means.Skip(1), (low, high) => (low + high) / 2)];
        var levels = grouping
            .OrderBy(ArousalOf)
            .Select(level => level.OrderBy(@class => @class.Valence).ToArray())
            .ToArray();
        return new Thresholds(
            shape,
            inputs,
            Midpoints(levels.Select(ArousalOf)),
            [
                .. levels.Select(level => new ArousalLevel(
                    [.. level.Select(@class => @class.Index)],
                    Midpoints(level.Select(@class => @class.Valence))
                )),
            ]
        );
    }

    private sealed record Measured(int Index, Rating? Place, float[][] Seconds, float Arousal, float Valence);
}
