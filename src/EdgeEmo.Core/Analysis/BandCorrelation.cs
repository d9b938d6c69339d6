using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Analysis;

/// <summary>
/// Pearson's r between one electrode's log power in one band and a target, over whole trials and within people.
/// </summary>
/// <param name="Target"><c>valence</c>, <c>arousal</c>, or <c>label:NAME</c> for that label against the others.</param>
/// <param name="Electrode">Where the power was measured.</param>
/// <param name="Band">The frequencies whose power was measured.</param>
/// <param name="R">From -1 to 1: positive when the power rises with the target.</param>
/// <param name="Trials">How many trials had both a power and a target.</param>
/// <param name="PValue">Two-sided, for this correlation alone.</param>
/// <param name="QValue">
/// The p-value after Benjamini and Hochberg's correction for all the correlations that were tried.
/// </param>
public sealed record BandCorrelation(
    string Target,
    Electrode Electrode,
    Band Band,
    double R,
    int Trials,
    double PValue,
    double QValue
)
{
    /// <summary>Whether <see cref="QValue"/> is at most 0.05.</summary>
    public bool IsSignificant => QValue <= Verdict.SignificanceLevel;
}
