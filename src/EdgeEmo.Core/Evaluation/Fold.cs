using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>What one model learns from, and what it is then tested on. The two never share a second.</summary>
internal sealed record Fold(Example[] Training, Example[] Test)
{
    private const int RandomFolds = 10;

    /// <param name="examples">One person's, or for <see cref="Split.Subject"/> everybody's.</param>
    public static IEnumerable<Fold> Of(IReadOnlyList<Example> examples, Split split) =>
        split switch
        {
            Split.Round => HoldOut(examples, example => example.Round),
            Split.Session => HoldOut(examples, example => example.Trial.Session),
            Split.Subject => HoldOut(examples, example => example.Trial.Subject),
            _ => OverSeconds(examples),
        };

    /// <summary>
    /// Exchanges labels and ratings among the trials of each round, and among a person's rounds of one label.
    /// </summary>
    public static Example[] Shuffled(IReadOnlyList<Example> examples, Random random)
    {
        // A round with one label has nothing to exchange, so all such rounds of a person form one group.
        var groups = examples
            .GroupBy(example => (example.Trial.Subject, example.Trial.Session, example.Round))
            .GroupBy(round => (round.Key.Subject, Round: round.ClassCount() > 1 ? round.Key.Round : (int?)null));
        var shuffled = new List<Example>();
        foreach (var group in groups)
        {
            Example[] members = [.. group.SelectMany(round => round)];
            Example[] donors = [.. members];
            random.Shuffle(donors);
            foreach (var (member, donor) in members.Zip(donors))
            {
                var trial = member.Trial with { Rating = donor.Trial.Rating };
                shuffled.Add(member with { Class = donor.Class, Trial = trial });
            }
        }

        return [.. shuffled.OrderBy(example => example.Index)];
    }

    private static IEnumerable<Fold> HoldOut<TKey>(IReadOnlyList<Example> examples, Func<Example, TKey> key) =>
        examples.GroupBy(key).Select(held => new Fold([.. examples.Except(held)], [.. held]));

    private static IEnumerable<Fold> OverSeconds(IReadOnlyList<Example> examples)
    {
        // Dealt like cards, so that every fold has its share of every trial.
        var random = new Random(1);
        var hands = new List<int[]>();
        var dealt = 0;
        foreach (var example in examples)
        {
            int[] hand = [.. Enumerable.Range(dealt, example.Trial.Eeg.Seconds).Select(card => card % RandomFolds)];
            random.Shuffle(hand);
            hands.Add(hand);
            dealt += hand.Length;
        }

        return Enumerable
            .Range(0, RandomFolds)
            .Select(fold => new Fold(
                [.. examples.Zip(hands, (example, hand) => example with { Includes = second => hand[second] != fold })],
                [.. examples.Zip(hands, (example, hand) => example with { Includes = second => hand[second] == fold })]
            ));
    }
}
