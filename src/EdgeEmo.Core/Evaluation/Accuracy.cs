using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Core.Evaluation;

/// <summary>Balanced accuracy, averaged over people.</summary>
public sealed record Accuracy(IReadOnlyList<PersonAccuracy> People)
{
    public double Mean => People.Average(person => person.Accuracy);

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

            var margin =
                StudentT.InvCDF(0, 1, People.Count - 1, 0.975)
                * People.Select(person => person.Accuracy).StandardDeviation()
                / Math.Sqrt(People.Count);
            return (Math.Max(0, Mean - margin), Math.Min(1, Mean + margin));
        }
    }

    public static Accuracy Of(IEnumerable<TrialOutcome> trials) =>
        new([
            .. trials
                .Where(trial => trial.Answers.Seconds > 0)
                .GroupBy(trial => trial.Subject)
                .Select(own => new PersonAccuracy(
                    own.Key,
                    Confusion
                        .Sum(own.First().Answers.Counts.Count, own.Select(trial => trial.Answers))
                        .BalancedAccuracy,
                    own.Average(trial => trial.Chance)
                )),
        ]);
}

public sealed record PersonAccuracy(string? Subject, double Accuracy, double Chance);
