using MathNet.Numerics.Statistics;

namespace EdgeEmo.Core.Classifiers;

/// <summary>
/// Chooses a Gaussian SVM's C and gamma by holding out whole rounds, or whole people, of its own training data.
/// </summary>
internal static class SvmGridSearch
{
    private const int MostFolds = 5;
    private const int MostSeconds = 600;
    private const double LeastVariance = 1e-12;

    // The usual settings come first, so that they win a tie.
    private static readonly double[] Costs = [10, 1, 100];
    private static readonly float[] GammaFactors = [1, 0.25f, 4];

    /// <summary>C = 10, and the gamma that scikit-learn calls "scale".</summary>
    public static SvmSettings Usual(Samples samples)
    {
        var variance = samples.All.SelectMany(sample => sample.Features).PopulationVariance();
        var gamma = variance > LeastVariance ? (float)(1 / (samples.FeatureCount * variance)) : 1;
        return new SvmSettings(Costs[0], gamma);
    }

    public static SvmSettings Best(Samples samples, CancellationToken stop)
    {
        var usual = Usual(samples);
        var folds = Folds(samples.Thin(MostSeconds / samples.PresentClasses().Length));
        var grid = Costs.SelectMany(cost => GammaFactors.Select(factor => new SvmSettings(cost, factor * usual.Gamma)));
        return folds.Count == 0 ? usual : grid.MaxBy(settings => BalancedAccuracy(folds, settings, stop));
    }

    private static List<(Samples Training, Sample[] HeldOut)> Folds(Samples samples)
    {
        var hasSeveralPeople = samples.All.DistinctBy(sample => sample.Trial.Subject).Count() > 1;
        (string?, int) GroupOf(Sample sample) =>
            hasSeveralPeople ? (sample.Trial.Subject, 0) : (null, sample.Trial.Round);
        var foldOf = samples
            .All.Select(GroupOf)
            .Distinct()
            .Index()
            .ToDictionary(group => group.Item, group => group.Index % MostFolds);
        var folds = new List<(Samples Training, Sample[] HeldOut)>();
        foreach (var heldOut in samples.All.GroupBy(sample => foldOf[GroupOf(sample)]))
        {
            var others = Array.FindAll(samples.All, sample => foldOf[GroupOf(sample)] != heldOut.Key);
            var training = new Samples(others, samples.ClassCount);
            if (training.PresentClasses().Length > 1)
            {
                folds.Add((training, [.. heldOut]));
            }
        }

        return folds;
    }

    private static double BalancedAccuracy(
        List<(Samples Training, Sample[] HeldOut)> folds,
        SvmSettings settings,
        CancellationToken stop
    )
    {
        var answers =
            from fold in folds
            let machine = SvmTrainer.Fit(fold.Training, settings, stop)
            from sample in fold.HeldOut
            group machine.Decide(sample.Features) == sample.Class ? 1.0 : 0 by sample.Class;
        return answers.Average(hits => hits.Average());
    }
}
