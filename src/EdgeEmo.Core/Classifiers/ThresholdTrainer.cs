using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// Puts each cut midway between the means on its two sides. The order of the levels, and of the classes within one,
/// is the order measured in this person, which gives them their own lateralisation.
/// </summary>
internal static class ThresholdTrainer
{
    public static Thresholds Fit(Samples samples, IReadOnlyList<Rating?> classPlaces, ThresholdInputs inputs)
    {
        var classes = Array.ConvertAll(samples.PresentClasses(), @class =>
        {
            var seconds = samples.FeaturesOf(@class);
            var arousal = seconds.Average(second => second[inputs.Arousal]);
            var valence = seconds.Average(second => inputs.ValenceOf(second));
            return new Measured(@class, classPlaces[@class], seconds, arousal, valence);
        });
        var groupings = classes.All(@class => @class.Place is not null)
            ? GroupingsByPlace(classes)
            : GroupingsByMeasure(classes);
        var shape = Shape.Of(Layout.Thresholds, samples);
        return groupings
            .Select(grouping => Build(shape, inputs, grouping))
            .MaxBy(thresholds => BalancedAccuracy(thresholds, classes))!;
    }

    private static double BalancedAccuracy(Thresholds thresholds, Measured[] classes) =>
        classes.Average(@class => @class.Seconds.Average(second => thresholds.Decide(second) == @class.Index ? 1 : 0));

    /// <summary>Each grouping is a list of arousal levels, and each level a list of classes.</summary>
    private static IEnumerable<IEnumerable<IEnumerable<Measured>>> GroupingsByPlace(Measured[] classes)
    {
        // Where the classes pair off into an unpleasant and a pleasant one, as the paper's six do, each pair is a
        // level.
        var sides = classes
            .OrderBy(@class => @class.Place!.Value.Arousal)
            .ToLookup(@class => @class.Place!.Value.Valence >= Rating.Middle);
        var unpleasant = sides[false];
        var pleasant = sides[true];
        if (unpleasant.Count() == pleasant.Count() && pleasant.Count() <= Thresholds.MostLevels)
        {
            yield return unpleasant.Zip(pleasant, (first, second) => new[] { first, second });
        }

        var byArousal = classes.GroupBy(@class => @class.Place!.Value.Arousal).ToList();
        static string LevelOf(Rating place) =>
            EmotionWords.NameOf(place with { Valence = Rating.Middle }, Thresholds.MostLevels);
        yield return byArousal.Count <= Thresholds.MostLevels
            ? byArousal
            : classes.GroupBy(@class => LevelOf(@class.Place!.Value));
    }

    /// <summary>
    /// Every way to cut the classes, in the order of their arousal feature, into one, two or three runs.
    /// </summary>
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
        var levels = grouping
            .OrderBy(ArousalOf)
            .Select(level => level.OrderBy(@class => @class.Valence).ToArray())
            .ToArray();
        static ArousalLevel LevelOf(Measured[] level) =>
            new(
                [.. level.Select(@class => @class.Index)],
                Thresholds.Midpoints(level.Select(@class => @class.Valence))
            );
        return new Thresholds(
            shape,
            inputs,
            Thresholds.Midpoints(levels.Select(ArousalOf)),
            [.. levels.Select(LevelOf)]
        );
    }

    private sealed record Measured(int Index, Rating? Place, float[][] Seconds, float Arousal, float Valence);
}
