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
            Split.Round => "Live protocol: each round is held out in turn and played through the engine as one stream. "
                + "No answer counts as wrong.",
            Split.Session => "Leave one sitting out: each is played through a model of the person's other sittings. "
                + "No answer counts as wrong.",
            Split.Subject => "Leave one subject out: each person is played through a model of the others. "
                + "No answer counts as wrong.",
            _ => "OPTIMISTIC: random 10-fold over single seconds. Neighbouring seconds land on both sides, "
                + "so a model can score by recognising the trial instead of the emotion. "
                + "It does not say how the method works live.",
        };

    public static Table Summary(IReadOnlyList<EvaluationResult> results)
    {
        static string[] Row(EvaluationResult result) =>
            [
                result.Method,
                Table.Percent(result.Accuracy.Mean),
                Interval(result.Accuracy),
                Table.Percent(result.Accuracy.Chance),
                Table.Percent(result.Control?.Mean),
                Table.Percent(result.UnansweredShare),
                Lag(result),
            ];

        var people = results[0].Accuracy.People.Count;
        return new Table(
            people > 1 ? $"Balanced accuracy, mean over {people} people" : "Balanced accuracy, one person",
            ["method", "accuracy", "95 % interval", "chance", "shuffled labels", "unanswered", "median lag"],
            [.. results.Select(Row)]
        );
    }

    public static Table Confusion(EvaluationResult result)
    {
        var confusion = result.Confusion;
        string[] Row(string label, int row) =>
            [label, .. confusion.Counts[row].Select(count => $"{count}"), $"{confusion.Unanswered[row]}"];

        return new Table(
            $"{result.Method}: seconds by true label (rows) and answer (columns)",
            ["", .. result.Labels, "no answer"],
            [.. result.Labels.Select(Row)]
        );
    }

    public static Table Of(Factor factor)
    {
        static string[] Row(Condition condition) =>
            [
                NameOf(condition),
                Table.Percent(condition.Accuracy?.Mean),
                Interval(condition.Accuracy),
                Table.Percent(condition.Accuracy?.Chance),
                $"{condition.Accuracy?.People.Count ?? 0}",
            ];

        return new Table(
            TitleOf(factor),
            ["", "accuracy", "95 % interval", "chance", "people"],
            [.. factor.Conditions.Select(Row)]
        );
    }

    public static string NameOf(Condition condition) => condition.Name.Length == 0 ? "(empty)" : condition.Name;

    public static Table Strongest(IReadOnlyList<BandCorrelation> correlations)
    {
        static string[] Row(BandCorrelation found) =>
            [
                NameOf(found.Target),
                found.Electrode.Name,
                found.Band.Name,
                $"{found.R:+0.00;-0.00}",
                $"{found.Trials}",
                found.QValue < 0.001 ? "<0.001" : $"{found.QValue:0.000}",
            ];

        var significant = correlations.Count(found => found.IsSignificant);
        var strongest = correlations.OrderByDescending(found => Math.Abs(found.R)).Take(StrongestShown);
        return new Table(
            "Strongest correlations of log band power, within people "
                + $"({significant} of {correlations.Count} hold after correction for their number, q <= 0.05)",
            ["with", "electrode", "band", "r", "trials", "q"],
            [.. strongest.Select(Row)]
        );
    }

    public static string NameOf(string target) =>
        target.Split(':') is [_, var label] ? $"{label} against the rest" : target;

    public static IEnumerable<string> Notes(IReadOnlyList<EvaluationResult> results)
    {
        var shared = results.Select(result => result.Notes.AsEnumerable()).Aggregate(Enumerable.Intersect).ToArray();
        if (results.Count == 1)
        {
            return shared;
        }

        var own = results.SelectMany(result => result.Notes.Except(shared).Select(note => $"{result.Method}: {note}"));
        return [.. shared, .. own, WarningOfLuck("several methods")];
    }

    public static IEnumerable<string> Notes(Study study)
    {
        var conditions = study.Factors.SelectMany(factor => factor.Conditions);
        var refusals = conditions
            .Where(condition => condition.Refusal is not null)
            .GroupBy(condition => condition.Refusal, condition => condition.Name)
            .Select(names => $"No figure for {string.Join(", ", names)}: {names.Key}");
        return [.. study.Overall.Notes, .. refusals, WarningOfLuck("many conditions")];
    }

    private static string WarningOfLuck(string candidates) =>
        $"The best of {candidates} is partly the luckiest: confirm a choice on other recordings.";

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

    private static string Lag(EvaluationResult result)
    {
        if (result.MedianLagSeconds is { } lag)
        {
            return $"{lag:0.#} s";
        }

        return result.FollowedShare is null ? Table.None : "never";
    }
}
