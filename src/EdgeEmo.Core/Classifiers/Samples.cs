using EdgeEmo.Core.Methods;

namespace EdgeEmo.Core.Classifiers;

/// <summary>One second to learn from.</summary>
internal readonly record struct Sample(float[] Features, TrialFeatures Trial)
{
    public int Class => Trial.Class;
}

/// <summary>The seconds of a training set as one list, never empty. A class may have none.</summary>
internal sealed record Samples(Sample[] All, int ClassCount)
{
    public int FeatureCount => All[0].Features.Length;

    public static Samples Of(TrainingSet data)
    {
        Sample[] all = [.. data.Trials.SelectMany(trial => trial.Seconds.Select(second => new Sample(second, trial)))];
        if (all.Length == 0)
        {
            throw new InputException(
                "No trial holds a second that this method can learn from. Record longer trials with a good signal."
            );
        }

        return new Samples(all, data.ClassCount);
    }

    public int[] PresentClasses() => [.. All.Select(sample => sample.Class).Distinct().Order()];

    public float[][] FeaturesOf(int @class) =>
        [.. All.Where(sample => sample.Class == @class).Select(sample => sample.Features)];

    public Samples Map(Func<Sample, float[]> change) =>
        new([.. All.Select(sample => sample with { Features = change(sample) })], ClassCount);

    /// <summary>Keeps evenly spaced seconds of each class that has more than the limit.</summary>
    public Samples Thin(int limitPerClass)
    {
        var classes = All.GroupBy(sample => sample.Class);
        return new Samples(
            [.. classes.SelectMany(seconds => Thinning.Evenly([.. seconds], limitPerClass))],
            ClassCount
        );
    }
}
