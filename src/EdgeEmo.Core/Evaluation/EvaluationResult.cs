namespace EdgeEmo.Core.Evaluation;

/// <summary>One method's figures under one split.</summary>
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
    public Accuracy Accuracy { get; } = Accuracy.Of(Trials);

    public Confusion Confusion { get; } = Confusion.Sum(Labels.Count, Trials.Select(trial => trial.Answers));

    public double UnansweredShare => (double)Confusion.Unanswered.Sum() / Confusion.Seconds;

    /// <summary>The share of label changes that the answer followed before the trial ended; null where the label never changed.</summary>
    public double? FollowedShare =>
        Trials.Select(trial => trial.LagSeconds).OfType<double>().Average(lag => double.IsFinite(lag) ? 1 : (double?)0);

    /// <summary>Over all changes, those never followed counting as the slowest; null unless most were followed.</summary>
    public double? MedianLagSeconds =>
        Trials.Select(trial => trial.LagSeconds).OfType<double>().Order().ToArray() is { Length: > 0 } lags
        && (lags[(lags.Length - 1) / 2] + lags[lags.Length / 2]) / 2 is < double.PositiveInfinity and var median
            ? median
            : null;
}

/// <summary>The answers to one held-out trial.</summary>
/// <param name="Index">Its place in the list of trials.</param>
/// <param name="Chance">One over the number of labels that the trial's own evaluation had.</param>
/// <param name="LagSeconds">From a change of label to the first right answer: infinite if none came, null if the label did not change.</param>
public sealed record TrialOutcome(int Index, string? Subject, Confusion Answers, double Chance, double? LagSeconds);
