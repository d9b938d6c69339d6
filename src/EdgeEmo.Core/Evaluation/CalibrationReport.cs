using System.Text.Json.Serialization;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Evaluation;

/// <summary>The verdict on a calibration. Figures are null where no round could be held out.</summary>
/// <param name="Method">The name of the method that was trained.</param>
/// <param name="Labels">In the order of the rows and columns of <paramref name="Confusion"/>.</param>
/// <param name="BalancedAccuracy">
/// From 0 to 1: the share of held-out seconds answered rightly, averaged over the labels.
/// </param>
/// <param name="Chance">What guessing would give: one over the number of labels that were tested.</param>
/// <param name="PValue">How often labels that are shuffled within each round do as well as the true ones.</param>
/// <param name="Trust">Verified when <paramref name="PValue"/> is at most 0.05.</param>
/// <param name="Confusion">Held-out seconds: a row for each true label, a column for each answer.</param>
/// <param name="Advice">Plain sentences: what the result means and what to try next.</param>
public sealed record CalibrationReport(
    string Method,
    IReadOnlyList<string> Labels,
    double? BalancedAccuracy,
    double Chance,
    double? PValue,
    Trust Trust,
    IReadOnlyList<IReadOnlyList<int>>? Confusion,
    string Advice
)
{
    /// <summary>
    /// What the figures held out: rounds, which flatter a later day; sittings; or people. Null without figures.
    /// </summary>
    public Split? HeldOut { get; init; }

    /// <summary>
    /// <c>eyes</c> and <c>muscle</c>, where they set a label apart more than the brain's rhythms do. Null where that
    /// was not examined.
    /// </summary>
    public IReadOnlyList<string>? CarriedBy { get; init; }

    /// <summary>After a check-in: how the model before this one did on its round.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CheckInResult? Checkin { get; init; }

    /// <summary>Each axis's own accuracy, where the classes are cells of the rating grid.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AxisAccuracies? Axes { get; init; }
}
