using EdgeEmo.Core.Analysis;

namespace EdgeEmo.Reports;

/// <summary>What <c>analyze --json</c> prints.</summary>
/// <param name="AccuracyBy">For each choice of the method that was varied, such as the band.</param>
/// <param name="AccuracyByColumn">For each column of the table that was grouped by.</param>
internal sealed record AnalysisOutput(
    EvaluationOutput Overall,
    IReadOnlyList<CorrelationOutput> Correlations,
    IReadOnlyDictionary<string, ConditionOutput[]> AccuracyBy,
    IReadOnlyDictionary<string, ConditionOutput[]> AccuracyByColumn
)
{
    public static AnalysisOutput Of(Study study) =>
        new(
            EvaluationOutput.Of(study.Overall),
            [.. study.Correlations.Select(Describe)],
            AccuracyBy: ByName(study.Factors.Where(factor => !factor.IsColumn)),
            AccuracyByColumn: ByName(study.Factors.Where(factor => factor.IsColumn))
        );

    private static Dictionary<string, ConditionOutput[]> ByName(IEnumerable<Factor> factors) =>
        factors.ToDictionary(factor => factor.Name, factor => factor.Conditions.Select(Describe).ToArray());

    private static CorrelationOutput Describe(BandCorrelation found) =>
        new(
            found.Target,
            found.Electrode.Name,
            found.Band.Name,
            EvaluationOutput.Round(found.R),
            found.Trials,
            found.PValue,
            found.QValue
        );

    private static ConditionOutput Describe(Condition condition) =>
        new(
            condition.Name,
            EvaluationOutput.Round(condition.Accuracy?.Mean),
            EvaluationOutput.IntervalOf(condition.Accuracy),
            EvaluationOutput.Round(condition.Accuracy?.Chance),
            condition.Refusal
        );
}

internal sealed record CorrelationOutput(
    string With,
    string Electrode,
    string Band,
    double? R,
    int Trials,
    double PValue,
    double QValue
);

internal sealed record ConditionOutput(
    string Name,
    double? BalancedAccuracy,
    double[]? Interval,
    double? Chance,
    string? Refusal
);
