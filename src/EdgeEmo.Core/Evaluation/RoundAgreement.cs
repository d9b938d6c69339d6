using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>
/// Measures which trials of one round resemble which of another, by training the method on the one and scoring the
/// other. Exchanging a round's labels only renames that model's classes, so every permutation can be scored exactly
/// with no new fit.
/// </summary>
internal static class RoundAgreement
{
    /// <summary>
    /// Each round is compared with this many to either side, so that the cost grows no faster than the data.
    /// </summary>
    private const int Reach = 3;

    public static List<PermutationTest.Term> Terms(
        Learner learner,
        IReadOnlyList<Example[]> blocks,
        CancellationToken stop
    )
    {
        var terms = new List<PermutationTest.Term>();
        for (var first = 0; first < blocks.Count; first++)
        {
            if (learner.TryFit(blocks[first], stop) is not { } model)
            {
                continue;
            }

            int[] taught = [.. blocks[first].Select(example => example.Class).Distinct()];
            foreach (var second in NeighboursOf(first, blocks.Count))
            {
                stop.ThrowIfCancellationRequested();
                var scores = blocks[second]
                    .GroupBy(example => example.Class)
                    .ToDictionary(
                        group => group.Key,
                        group => group.SelectMany(example => learner.Score(model, example)).ToArray()
                    );
                terms.Add(new PermutationTest.Term(first, second, Agreement(scores, taught, learner.Labels.Count)));
            }
        }

        return terms;
    }

    /// <summary>
    /// The rounds to either side of one, as if all stood in a ring. Among many, only the next ones count.
    /// </summary>
    private static IEnumerable<int> NeighboursOf(int round, int roundCount)
    {
        var reach = roundCount <= 2 * Reach ? Reach : 1;
        return Enumerable
            .Range(-reach, (2 * reach) + 1)
            .Select(offset => Wrap(round + offset, roundCount))
            .Distinct()
            .Where(other => other != round);
    }

    private static int Wrap(int index, int count) => ((index % count) + count) % count;

    /// <summary>
    /// Mean scores, less each class's own mean, so that a class that wins everywhere counts for nothing.
    /// </summary>
    private static double[,] Agreement(Dictionary<int, float[][]> scores, int[] taught, int labelCount)
    {
        var agreement = new double[labelCount, labelCount];
        foreach (var row in taught)
        {
            var means = scores.ToDictionary(
                pair => pair.Key,
                pair => pair.Value.Select(second => (double)second[row]).DefaultIfEmpty().Average()
            );
            foreach (var (column, mean) in means)
            {
                agreement[row, column] = mean - means.Values.Average();
            }
        }

        return agreement;
    }
}
