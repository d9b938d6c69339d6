using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>Says in words whether a result is more than guessing, which the figures alone may not show.</summary>
internal sealed record Finding(bool IsNothing, string Text)
{
    public static Finding Of(EvaluationResult result)
    {
        var accuracy = result.Accuracy;
        var figure = $"{result.Method}: {Table.Percent(accuracy.Mean)}";
        var chance = $"chance ({Table.Percent(accuracy.Chance)})";
        Finding Nothing(string reason) => new(IsNothing: true, $"Nothing was found with {figure} {reason}.");
        Finding Something(string claim) => new(IsNothing: false, $"With {figure} is above {chance}{claim}.");

        return accuracy switch
        {
            _ when accuracy.Mean <= accuracy.Chance => Nothing($"is not above {chance}{Unanswered(result)}"),
            _ when accuracy.Interval?.Low <= accuracy.Chance => Nothing(
                $"may be luck, as its 95 % interval includes {chance}"
            ),
            _ when accuracy.Mean <= result.Control?.Mean => Nothing(
                $"is no more than shuffled labels give ({Table.Percent(result.Control?.Mean)})"
            ),
            _ when result.Split == Split.KFold => Something(", but this split is optimistic and proves nothing"),
            { Interval: null } => Something(
                ", but one person gives no interval, so it may be luck. 'edgeemo train' tests that"
            ),
            _ => Something(", and so is all of its 95 % interval"),
        };
    }

    private static string Unanswered(EvaluationResult result) =>
        result.UnansweredShare >= 0.05
            ? $". {Table.Percent(result.UnansweredShare)} of the seconds got no answer, and count as wrong"
            : "";
}
