namespace EdgeEmo.Core.Evaluation;

/// <summary>One method's figures under one split.</summary>
/// <param name="Method">The method's name.</param>
/// <param name="Split">What was held out.</param>
/// <param name="Labels">In the order of the rows and columns of <see cref="Confusion"/>.</param>
/// <param name="Trials">The answers to each held-out trial.</param>
/// <param name="Control">
/// The accuracy with shuffled labels, which should be near chance; null where it was not asked for.
/// </param>
/// <param name="Notes">Who and what was left out, and why.</param>
public sealed record EvaluationResult(
    string Method,
    Split Split,
    IReadOnlyList<string> Labels,
    IReadOnlyList<TrialOutcome> Trials,
    Accuracy? Control,
    IReadOnlyList<string> Notes
)
{
    /// <summary>Balanced accuracy, for each person and on average.</summary>
    public Accuracy Accuracy { get; } = Accuracy.Of(Trials);

    /// <summary>Each axis's own accuracy, where the classes are cells of the rating grid.</summary>
    public AxisAccuracies? Axes { get; init; }

    /// <summary>Why the trials' order may let drift pass for a result, or null. It is among the notes too.</summary>
    public string? OrderWarning { get; init; }

    /// <summary>Everybody's held-out seconds, by true label and answer.</summary>
    public Confusion Confusion { get; } = Confusion.Sum(Labels.Count, Trials.Select(trial => trial.Answers));

    /// <summary>From 0 to 1: the share of scored seconds that got no emotion, and so count as wrong.</summary>
    public double UnansweredShare => (double)Confusion.Unanswered.Sum() / Confusion.Seconds;

    /// <summary>
    /// The share of label changes that the answer followed before the trial ended; null where the label never changed.
    /// </summary>
    public double? FollowedShare => Lags.Any() ? Lags.Average(lag => double.IsFinite(lag) ? 1.0 : 0) : null;

    /// <summary>
    /// The median time from a change of label to the first right answer. Changes that were never followed count as the
    /// slowest; null unless most were followed.
    /// </summary>
    public double? MedianLagSeconds
    {
        get
        {
            var lags = Lags.Order().ToArray();
            if (lags.Length == 0)
            {
                return null;
            }

            var median = (lags[(lags.Length - 1) / 2] + lags[lags.Length / 2]) / 2;
            return median < double.PositiveInfinity ? median : null;
        }
    }

    private IEnumerable<double> Lags => Trials.Select(trial => trial.LagSeconds).OfType<double>();
}

/// <summary>The answers to one held-out trial.</summary>
/// <param name="Index">Its place in the list of trials.</param>
/// <param name="Subject">Null where the trial names nobody.</param>
/// <param name="Answers">Its scored seconds, which all lie in the row of its label.</param>
/// <param name="Chance">One over the number of labels that the trial's own evaluation had.</param>
/// <param name="LagSeconds">
/// From a change of label to the first right answer: infinite if none came, null if the label did not change.
/// </param>
public sealed record TrialOutcome(int Index, string? Subject, Confusion Answers, double Chance, double? LagSeconds);
