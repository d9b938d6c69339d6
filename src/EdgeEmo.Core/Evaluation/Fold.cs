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
            Split.Subject => HoldOut(examples, example => example.Trial.Subject),
            _ => OverSeconds(examples),
        };

    /// <summary>Exchanges labels and ratings among the trials of each round, and among a person's rounds of one label.</summary>
    public static Example[] Shuffled(IReadOnlyList<Example> examples, Random random)
    {
        var groups = examples
            .GroupBy(example => (example.Trial.Subject, example.Round))
            .GroupBy(round =>
                (
                    round.Key.Subject,
                    round.DistinctBy(example => example.Class).Count() > 1 ? round.Key.Round : (int?)null
                )
            );
        return
        [
            .. groups
                .SelectMany(group =>
                {
                    var (members, donors) = (
                        group.SelectMany(round => round).ToArray(),
                        group.SelectMany(round => round).ToArray()
                    );
                    random.Shuffle(donors);
                    return members.Zip(donors, (member, donor) =>
                        member with
                        {
                            Class = donor.Class,
                            Trial = member.Trial with { Rating = donor.Trial.Rating },
                        }
                    );
                })
                .OrderBy(example => example.Index),
        ];
    }

    private static IEnumerable<Fold> HoldOut<TKey>(IReadOnlyList<Example> examples, Func<Example, TKey> key) =>
        examples.GroupBy(key).Select(held => new Fold([.. examples.Except(held)], [.. held]));

    private static IEnumerable<Fold> OverSeconds(IReadOnlyList<Example> examples)
    {
        // Dealt like cards, so that every fold has its share of every trial.
        var (random, dealt) = (new Random(1), 0);
        var hands = examples
            .Select(example =>
                Enumerable.Range(0, example.Trial.Eeg.Seconds).Select(_ => dealt++ % RandomFolds).ToArray()
            )
            .ToArray();
        Array.ForEach(hands, hand => random.Shuffle(hand));
        return Enumerable
            .Range(0, RandomFolds)
            .Select(fold => new Fold(
                [.. examples.Zip(hands, (example, hand) => example with { Includes = second => hand[second] != fold })],
                [.. examples.Zip(hands, (example, hand) => example with { Includes = second => hand[second] == fold })]
            ));
    }
}
