using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Evaluation;

/// <summary>The verdict on a calibration. Figures are null where no round could be held out.</summary>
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
);
