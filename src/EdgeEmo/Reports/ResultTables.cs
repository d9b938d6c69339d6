using EdgeEmo.Core.Analysis;
using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>The tables and sentences that the terminal and the HTML report share.</summary>
internal static class ResultTables
{
    private const int StrongestShown = 10;

    public static string Describe(Split split) =>
        split switch
        {
            Split.Round =>
                "Live protocol: each round is held out in turn and played through the engine as one stream. No answer counts as wrong.",
            Split.Subject =>
                "Leave one subject out: each person is played through a model of the others. No answer counts as wrong.",
            _ =>
                "OPTIMISTIC: random 10-fold over single seconds. Neighbouring seconds land on both sides, so a model can score by recognising "
                    + "the trial instead of the emotion. It does not say how the method works live.",
        };

    public static Table Summary(IReadOnlyList<EvaluationResult> results) =>
        new(
            $"Balanced accuracy, {(results[0].Accuracy.People.Count is > 1 and var people ? $"mean over {people} people" : "one person")}",
            ["method", "accuracy", "95 % interval", "chance", "shuffled labels", "unanswered", "median lag"],
            [
                .. results.Select(result =>
                    new[]
                    {
                        result.Method,
                        Table.Percent(result.Accuracy.Mean),
                        Interval(result.Accuracy),
                        Table.Percent(result.Accuracy.Chance),
                        Table.Percent(result.Control?.Mean),
                        Table.Percent(result.UnansweredShare),
                        Lag(result),
                    }
                ),
            ]
        );

    public static Table Confusion(EvaluationResult result) =>
        new(
            $"{result.Method}: seconds by true label (rows) and answer (columns)",
            ["", .. result.Labels, "no answer"],
            [
                .. result.Labels.Select(
                    (label, row) =>
                        result
                            .Confusion.Counts[row]
                            .Append(result.Confusion.Unanswered[row])
                            .Select(count => $"{count}")
                            .Prepend(label)
                            .ToArray()
                ),
            ]
        );

    public static Table Of(Factor factor) =>
        new(
            TitleOf(factor),
            ["", "accuracy", "95 % interval", "chance", "people"],
            [
                .. factor.Conditions.Select(condition =>
                    new[]
                    {
                        NameOf(condition),
                        Table.Percent(condition.Accuracy?.Mean),
                        Interval(condition.Accuracy),
                        Table.Percent(condition.Accuracy?.Chance),
                        $"{condition.Accuracy?.People.Count ?? 0}",
                    }
                ),
            ]
        );

    public static string NameOf(Condition condition) => condition.Name.Length == 0 ? "(empty)" : condition.Name;

    public static Table Strongest(IReadOnlyList<BandCorrelation> correlations) =>
        new(
            $"Strongest correlations of log band power, within people ({correlations.Count(found => found.IsSignificant)} of {correlations.Count} "
                + "hold after correction for their number, q <= 0.05)",
            ["with", "electrode", "band", "r", "trials", "q"],
            [
                .. correlations
                    .OrderByDescending(found => Math.Abs(found.R))
                    .Take(StrongestShown)
                    .Select(found =>
                        new[]
                        {
                            NameOf(found.Target),
                            found.Electrode.Name,
                            found.Band.Name,
                            $"{found.R:+0.00;-0.00}",
                            $"{found.Trials}",
                            found.QValue < 0.001 ? "<0.001" : $"{found.QValue:0.000}",
                        }
                    ),
            ]
        );

    public static string NameOf(string target) =>
        target.Split(':') is [_, var label] ? $"{label} against the rest" : target;

    public static IEnumerable<string> Notes(IReadOnlyList<EvaluationResult> results)
    {
        var shared = results.Select(result => result.Notes.AsEnumerable()).Aggregate(Enumerable.Intersect).ToArray();
        var own = results.SelectMany(result => result.Notes.Except(shared).Select(note => $"{result.Method}: {note}"));
        return results.Count > 1
            ?
            [
                .. shared,
                .. own,
                "The best of several methods is partly the luckiest: confirm a choice on other recordings.",
            ]
            : shared;
    }

    public static IEnumerable<string> Notes(Study study) =>
        [
            .. study.Overall.Notes,
            .. study
                .Factors.SelectMany(factor => factor.Conditions)
                .Where(condition => condition.Refusal is not null)
                .GroupBy(condition => condition.Refusal)
                .Select(same =>
                    $"No figure for {string.Join(", ", same.Select(condition => condition.Name))}: {same.Key}"
                ),
            "The best of many conditions is partly the luckiest: confirm a choice on other recordings.",
        ];

    private static string TitleOf(Factor factor) =>
        factor switch
        {
            { IsColumn: true } => $"By the column '{factor.Name}'",
            { Name: "pair" } => "By electrode pair",
            { Name: "trial_length" } => "By the length of each trial that is learnt from",
            _ => $"By {factor.Name}",
        };

    private static string Interval(Accuracy? accuracy) =>
        accuracy?.Interval is var (low, high) ? $"{100 * low:0.0} to {100 * high:0.0}" : Table.None;

    private static string Lag(EvaluationResult result) =>
        result.MedianLagSeconds is { } lag ? $"{lag:0.#} s"
        : result.FollowedShare is null ? Table.None
        : "never";
}
