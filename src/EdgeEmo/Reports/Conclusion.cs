using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Reports;

/// <summary>What a report opens with, for a reader who may read nothing else. The bad news comes first.</summary>
/// <param name="Holds">The result is above chance, and there is no known reason to doubt that.</param>
internal sealed record Conclusion(bool Holds, string Headline, IReadOnlyList<string> Reasons)
{
    /// <summary>How far above chance shuffled labels may lie by luck where one person gives no interval.</summary>
    private const double LuckOfOnePerson = 0.1;

    public static Conclusion Of(IReadOnlyList<EvaluationResult> results)
    {
        var aboveChance = results.Where(result => !Finding.Of(result).IsNothing).ToList();
        var best = (aboveChance.Count > 0 ? aboveChance : results).MaxBy(result => result.Accuracy.Mean)!;
        var figures = Figures(best, results.Count, aboveChance.Count);
        if (best.Split == Split.KFold)
        {
            const string Leak =
                "The model was tested on seconds from the very trials that it learnt from, so it can score by "
                + "recognising the trial. Evaluate again with --split round, session or subject.";
            return new(Holds: false, "This test cannot show whether emotions are recognised.", [Leak, figures]);
        }

        if (aboveChance.Count == 0)
        {
            const string Headline = "These recordings do not show that the emotions can be told apart.";
            return new(Holds: false, Headline, [figures, WhyNothing(best), .. Doubts(best)]);
        }

        if (Doubts(best).ToList() is [_, ..] doubts)
        {
            return new(Holds: false, "The result is above guessing, but cannot be trusted.", [.. doubts, figures]);
        }

        if (best.Accuracy.Interval is null)
        {
            const string Luck = "One person is too few to rule out luck here. 'edgeemo train' tests that.";
            return new(Holds: false, "The result is above guessing, but may be luck.", [figures, Luck, Reach(best)]);
        }

        var isMostlyWrong = best.Accuracy.Mean <= 0.5;
        var headline = isMostlyWrong
            ? "The emotions were told apart better than by guessing, but not in most seconds."
            : "The emotions were told apart better than by guessing.";
        return new(Holds: true, headline, [figures, Spread(best.Accuracy), Reach(best)]);
    }

    private static string Figures(EvaluationResult best, int methods, int aboveChance)
    {
        var figures =
            $"{best.Method} was right in {Table.Percent(best.Accuracy.Mean)} of the seconds, with every emotion "
            + $"counting alike. Guessing gives {Table.Percent(best.Accuracy.Chance)}.";
        return methods == 1
            ? $"The method {figures}"
            : $"Of {methods} methods, {aboveChance} came out above guessing. The best of several is partly "
                + $"the luckiest: {figures}";
    }

    private static string WhyNothing(EvaluationResult result)
    {
        if (result.Accuracy.Mean <= result.Accuracy.Chance)
        {
            return result.UnansweredShare >= 0.05
                ? $"{Table.Percent(result.UnansweredShare)} of the seconds got no answer, and count as wrong."
                : "So it did no better than guessing.";
        }

        return result.Accuracy.Interval?.Low <= result.Accuracy.Chance
            ? "People differ so much that this lead may be luck."
            : "It does as well when the labels are shuffled.";
    }

    private static IEnumerable<string> Doubts(EvaluationResult result)
    {
        if (result.OrderWarning is { } warning)
        {
            yield return warning;
        }

        if (result.Control is { } control && (control.Interval?.Low ?? control.Mean - LuckOfOnePerson) > control.Chance)
        {
            yield return $"Even shuffled labels score {Table.Percent(control.Mean)}, "
                + "so something other than emotion may leak from the training into the test.";
        }
    }

    private static string Spread(Accuracy accuracy)
    {
        var failed = accuracy.People.Count(person => person.Accuracy <= person.Chance);
        return failed > 0
            ? $"For {failed} of the {accuracy.People.Count} people it did no better than guessing."
            : $"The lowest of the {accuracy.People.Count} people had "
                + $"{Table.Percent(accuracy.People.Min(person => person.Accuracy))}.";
    }

    private static string Reach(EvaluationResult result)
    {
        var reach = result.Split switch
        {
            Split.Subject => "It was tested on people whom it had not learnt from.",
            Split.Session => "It was tested on other sittings of the same person, and says nothing of new people.",
            _ => "It was tested on other rounds of the same person, and says nothing of another day or of new people.",
        };
        return $"{reach} Whatever else differed between the trials, such as movement, may be what it recognises.";
    }
}
