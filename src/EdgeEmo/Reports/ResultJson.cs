using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Reports;

/// <summary>What <c>evaluate --json</c> and <c>analyze --json</c> print. Every key is always there, null when it has no value.</summary>
internal static class ResultJson
{
    public static string Text(JsonNode node) => Encoding.UTF8.GetString(Json.Bytes(node));

    public static JsonObject Of(EvaluationResult result) =>
        new()
        {
            ["method"] = result.Method,
            ["split"] = result.Split.ToString().ToLowerInvariant(),
            ["optimistic"] = result.Split == Split.KFold,
            ["labels"] = Json.Array(result.Labels),
            ["balanced_accuracy"] = Round(result.Accuracy.Mean),
            ["interval"] = Interval(result.Accuracy),
            ["chance"] = Round(result.Accuracy.Chance),
            ["shuffled_accuracy"] = Round(result.Control?.Mean),
            ["unanswered_share"] = Round(result.UnansweredShare),
            ["median_lag_s"] = result.MedianLagSeconds,
            ["followed_share"] = Round(result.FollowedShare),
            ["confusion"] = List(result.Confusion.Counts, row => List(row, count => count)),
            ["unanswered"] = List(result.Confusion.Unanswered, count => count),
            ["subjects"] = List(result.Accuracy.People, person => new JsonObject
            {
                ["subject"] = person.Subject,
                ["balanced_accuracy"] = Round(person.Accuracy),
                ["chance"] = Round(person.Chance),
            }),
            ["notes"] = Json.Array(result.Notes),
        };

    public static JsonObject Of(Study study) =>
        new()
        {
            ["overall"] = Of(study.Overall),
            ["correlations"] = List(study.Correlations, found => new JsonObject
            {
                ["with"] = found.Target,
                ["electrode"] = found.Electrode.Name,
                ["band"] = found.Band.Name,
                ["r"] = Round(found.R),
                ["trials"] = found.Trials,
                ["p_value"] = found.PValue,
                ["q_value"] = found.QValue,
            }),
            ["accuracy_by"] = Factors(study.Factors.Where(factor => !factor.IsColumn)),
            ["accuracy_by_column"] = Factors(study.Factors.Where(factor => factor.IsColumn)),
        };

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    private static JsonObject Factors(IEnumerable<Factor> factors) =>
        new(
            factors.Select(factor =>
                KeyValuePair.Create<string, JsonNode?>(factor.Name, List(factor.Conditions, condition => new JsonObject
                    {
                        ["name"] = condition.Name,
                        ["balanced_accuracy"] = Round(condition.Accuracy?.Mean),
                        ["interval"] = Interval(condition.Accuracy),
                        ["chance"] = Round(condition.Accuracy?.Chance),
                        ["refusal"] = condition.Refusal,
                    }))
            )
        );

    private static JsonArray? Interval(Accuracy? accuracy) =>
        accuracy?.Interval is var (low, high) ? List([low, high], bound => Round(bound)) : null;

    private static double? Round(double? value) => value is { } number ? Math.Round(number, 4) : null;
}
