using System.Text.Json.Serialization;
using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>What <c>evaluate --json</c> prints for one method.</summary>
internal sealed record EvaluationOutput(
    string Method,
    string Split,
    bool Optimistic,
    IReadOnlyList<string> Labels,
    double? BalancedAccuracy,
    double[]? Interval,
    double? Chance,
    double? ShuffledAccuracy,
    double? UnansweredShare,
    [property: JsonPropertyName("median_lag_s")] double? MedianLagSeconds,
    double? FollowedShare,
    IReadOnlyList<IReadOnlyList<int>> Confusion,
    IReadOnlyList<int> Unanswered,
    IReadOnlyList<SubjectOutput> Subjects,
    IReadOnlyList<string> Notes,
    AxisAccuracies? Axes
)
{
    private const int Decimals = 4;

    public static EvaluationOutput Of(EvaluationResult result) =>
        new(
            result.Method,
            Split: result.Split.ToString().ToLowerInvariant(),
            Optimistic: result.Split == Core.Evaluation.Split.KFold,
            result.Labels,
            BalancedAccuracy: Round(result.Accuracy.Mean),
            IntervalOf(result.Accuracy),
            Chance: Round(result.Accuracy.Chance),
            ShuffledAccuracy: Round(result.Control?.Mean),
            UnansweredShare: Round(result.UnansweredShare),
            result.MedianLagSeconds,
            FollowedShare: Round(result.FollowedShare),
            result.Confusion.Counts,
            result.Confusion.Unanswered,
            Subjects: [.. result.Accuracy.People.Select(Describe)],
            result.Notes,
            result.Axes?.Rounded(Decimals)
        );

    public static double? Round(double? value) => value is { } number ? Math.Round(number, Decimals) : null;

    public static double[]? IntervalOf(Accuracy? accuracy) =>
        accuracy?.Interval is var (low, high) ? [Math.Round(low, Decimals), Math.Round(high, Decimals)] : null;

    private static SubjectOutput Describe(PersonAccuracy person) =>
        new(person.Subject, Round(person.Accuracy), Round(person.Chance));
}

internal sealed record SubjectOutput(string? Subject, double? BalancedAccuracy, double? Chance);
