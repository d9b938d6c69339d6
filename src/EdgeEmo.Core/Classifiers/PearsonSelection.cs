using EdgeEmo.Core.Emotions;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Core.Classifiers;

/// <summary>Finds the features that correlate best with the ratings.</summary>
internal static class PearsonSelection
{
    private const double KeptShare = 0.25;

    /// <summary>The paper's own choice from its Tables II and III ends at about this share of the best.</summary>
    private const double LeastShareOfBest = 2.0 / 3;

    /// <summary>
    /// The best quarter for each axis on which the classes differ. A trial without a rating takes its class's place.
    /// Where a class has no place, features are ranked by their best correlation with belonging to any one class.
    /// </summary>
    public static int[] Choose(Samples samples, IReadOnlyList<Rating?> classPlaces)
    {
        var classes = samples.PresentClasses();
        var rankings = new List<double[]>();
        if (classes.All(@class => classPlaces[@class] is not null))
        {
            Rating PlaceOf(int @class) => classPlaces[@class]!.Value;
            Func<Rating, double>[] axes = [rating => rating.Valence, rating => rating.Arousal];
            foreach (var axis in axes)
            {
                if (classes.Select(PlaceOf).DistinctBy(axis).Count() > 1)
                {
                    rankings.Add(Strengths(samples, sample => axis(sample.Trial.Rating ?? PlaceOf(sample.Class))));
                }
            }
        }

        if (rankings.Count == 0)
        {
            var byClass = classes.Select(@class => Strengths(samples, sample => sample.Class == @class ? 1 : 0));
            rankings.Add(byClass.Aggregate((best, next) => [.. best.Zip(next, Math.Max)]));
        }

        var keptCount = (int)Math.Ceiling(samples.FeatureCount * KeptShare);
        var features = Enumerable.Range(0, samples.FeatureCount);
        return
        [
            .. rankings
                .SelectMany(strengths => features.OrderByDescending(feature => strengths[feature]).Take(keptCount))
                .Distinct()
                .Order(),
        ];
    }

    /// <summary>
    /// For one axis: at most a quarter, and only those near the best. Where the two ratings go together, the features
    /// of the other axis correlate too, and would bring its answer in with them.
    /// </summary>
    public static int[] ChooseForAxis(Samples samples, Func<Sample, double> ratingOf)
    {
        var strengths = Strengths(samples, ratingOf);
        var least = LeastShareOfBest * strengths.Max();
        return
        [
            .. Enumerable
                .Range(0, samples.FeatureCount)
                .Where(feature => strengths[feature] >= least)
                .OrderByDescending(feature => strengths[feature])
                .Take((int)Math.Ceiling(samples.FeatureCount * KeptShare))
                .Order(),
        ];
    }

    private static double[] Strengths(Samples samples, Func<Sample, double> targetOf)
    {
        var targets = samples.All.Select(targetOf).ToArray();
        double StrengthOf(int feature)
        {
            var values = samples.All.Select(sample => (double)sample.Features[feature]);
            var correlation = Correlation.Pearson(values, targets);
            return double.IsFinite(correlation) ? Math.Abs(correlation) : 0;
        }

        return [.. Enumerable.Range(0, samples.FeatureCount).Select(StrengthOf)];
    }
}
