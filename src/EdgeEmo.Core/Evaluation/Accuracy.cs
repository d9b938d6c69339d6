using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Core.Evaluation;

/// <summary>Balanced accuracy, averaged over people.</summary>
/// <param name="People">One figure for each person who was tested.</param>
public sealed record Accuracy(IReadOnlyList<PersonAccuracy> People)
{
    /// <summary>From 0 to 1, with every person counting alike.</summary>
    public double Mean => People.Average(person => person.Accuracy);

    /// <summary>What guessing would give in place of <see cref="Mean"/>.</summary>
    public double Chance => People.Average(person => person.Chance);

    /// <summary>Student's 95 % interval of the mean; null for one person.</summary>
    public (double Low, double High)? Interval
    {
        get
        {
            if (People.Count < 2)
            {
                return null;
            }

            var quantile = StudentT.InvCDF(0, 1, People.Count - 1, 0.975);
            var deviation = People.Select(person => person.Accuracy).StandardDeviation();
            var margin = quantile * deviation / Math.Sqrt(People.Count);
            return (Math.Max(0, Mean - margin), Math.Min(1, Mean + margin));
        }
    }

    /// <summary>Pools each person's trials. Those with no scored second are left out.</summary>
    public static Accuracy Of(IEnumerable<TrialOutcome> trials)
    {
        var people = trials.Where(trial => trial.Answers.Seconds > 0).GroupBy(trial => trial.Subject);
        return new Accuracy([.. people.Select(OfPerson)]);
    }

    private static PersonAccuracy OfPerson(IGrouping<string?, TrialOutcome> own)
    {
        var labelCount = own.First().Answers.Counts.Count;
        var confusion = Confusion.Sum(labelCount, own.Select(trial => trial.Answers));
        return new PersonAccuracy(own.Key, confusion.BalancedAccuracy, own.Average(trial => trial.Chance));
    }
}

/// <summary>One person's result on held-out trials.</summary>
/// <param name="Subject">Null where the trials name nobody.</param>
/// <param name="Accuracy">From 0 to 1: the share of right answers, averaged over the labels.</param>
/// <param name="Chance">What guessing would give.</param>
public sealed record PersonAccuracy(string? Subject, double Accuracy, double Chance);
