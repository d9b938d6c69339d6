using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>
/// How a calibration's trials are arranged, which decides what can be held out and what a test can show.
/// </summary>
internal sealed class TrialDesign
{
    /// <summary>
    /// More rounds than this are held out in three groups, so that training grows no faster than the data.
    /// </summary>
    private const int MostFolds = 6;
    private const int GroupedFolds = 3;

    /// <summary>With two, the first calibration would be judged by a model of one short check-in.</summary>
    public const int SittingsToHoldOut = 3;

    public TrialDesign(IReadOnlyList<Example> all)
    {
        var examples = Repeats.Remove(all);
        RepeatedSeconds = all.Seconds() - examples.Seconds();
        IsAcrossPeople = examples.Select(example => example.Trial.Subject).OfType<string>().Distinct().Count() > 1;
        var sittings = GroupsOf(examples, example => example.Trial.Session);
        var withinPerson = sittings.Count(HasContrast) >= SittingsToHoldOut ? Split.Session : Split.Round;
        HeldOut = IsAcrossPeople ? Split.Subject : withinPerson;
        var units = HeldOut switch
        {
            Split.Subject => GroupsOf(examples, example => example.Trial.Subject),
            Split.Session => sittings,
            _ => GroupsOf(examples, example => example.RoundKey),
        };
        Folds = units.Length <= MostFolds ? units : Grouped(units);
        Blocks = [.. IsAcrossPeople ? units.Where(HasContrast) : RoundsOf([.. examples])];
        HasFreeOrder = !IsAcrossPeople && examples.Any(example => example.Trial.Round is null);
        HasInterleavedRounds = !IsAcrossPeople && Chronology.DoRoundsInterleave(examples);
        OrderWarning = WarnOfOrder(examples, holdsOutRounds: !IsAcrossPeople);
    }

    /// <summary>Held out in turn to measure accuracy.</summary>
    public IReadOnlyList<Example[]> Folds { get; }

    /// <summary>The rounds, or people, that have two labels or more. The test exchanges labels within each.</summary>
    public IReadOnlyList<Example[]> Blocks { get; }

    /// <summary>What the <see cref="Folds"/> are made of.</summary>
    public Split HeldOut { get; }

    public bool IsAcrossPeople { get; }

    /// <summary>Some trials were added one by one, in an order that nobody shuffled.</summary>
    public bool HasFreeOrder { get; }

    /// <summary>
    /// The given rounds did not follow one another, so the <see cref="Blocks"/> were cut by time instead.
    /// </summary>
    public bool HasInterleavedRounds { get; }

    public string? OrderWarning { get; }

    /// <summary>Seconds that an earlier trial has too, and that count only there.</summary>
    public int RepeatedSeconds { get; }

    /// <summary>A sentence on an order of trials that lets drift pass for a result, or null.</summary>
    public static string? WarnOfOrder(IEnumerable<Example> examples, bool holdsOutRounds)
    {
        var people = GroupsOf(examples, example => example.Trial.Subject);
        if (holdsOutRounds && people.Any(own => Chronology.AreLabelsInBlocks(own) || IsListedInBlocks(own)))
        {
            return "The labels came in blocks, one after the other, "
                + "so the accuracy may show only that the signal drifted: alternate them in changing order.";
        }

        if (holdsOutRounds && people.Any(Chronology.DoRoundsInterleave))
        {
            return "The rounds interleave in time, so they are no independent repetitions, "
                + "and drift may pass for accuracy: finish each round before the next.";
        }

        var rounds = people.SelectMany(RoundsOf).ToArray();
        if (rounds.Length > 1 && rounds.All(round => OrderOf(round).SequenceEqual(OrderOf(rounds[0]))))
        {
            return "The labels came in the same order in every round, so drift or tiredness may pass for a result: "
                + "shuffle the order of each round.";
        }

        return null;
    }

    private static Example[][] Grouped(Example[][] units)
    {
        var folds = units.Index().GroupBy(unit => unit.Index % GroupedFolds);
        return [.. folds.Select(fold => fold.SelectMany(unit => unit.Item).ToArray())];
    }

    /// <summary>Without rounds, the list's order is all there is to go by.</summary>
    private static bool IsListedInBlocks(Example[] examples)
    {
        var repeatedLabels = examples.CountBy(example => example.Class).Count(label => label.Value > 1);
        if (repeatedLabels < 2 || examples.Any(example => example.Trial.Round is not null))
        {
            return false;
        }

        var ordered = Chronology.InOrder(examples);
        var changes = ordered.Zip(ordered.Skip(1)).Count(pair => pair.First.Class != pair.Second.Class);
        return changes == ordered.ClassCount() - 1;
    }

    private static Example[][] GroupsOf<TKey>(IEnumerable<Example> examples, Func<Example, TKey> key) =>
        [.. examples.GroupBy(key).Select(group => group.ToArray())];

    private static bool HasContrast(Example[] block) => block.Any(example => example.Class != block[0].Class);

    private static IEnumerable<int> OrderOf(Example[] round) => round.Select(example => example.Class).Distinct();

    private static IEnumerable<Example[]> RoundsOf(Example[] examples)
    {
        examples = Chronology.InOrder(examples);
        Example[][] given = [];
        if (!Chronology.DoRoundsInterleave(examples))
        {
            var numbered = examples.Where(example => example.Trial.Round is not null);
            given = [.. GroupsOf(numbered, example => example.RoundKey).Where(HasContrast)];
        }

        Example[] others = [.. examples.Except(given.SelectMany(round => round))];
        return given.Concat(Stretches(others).Where(HasContrast));
    }

    /// <summary>
    /// Cuts trials that have no round, in their order, wherever every common label has occurred. A morning of one label
    /// and an evening of another thus make one round, and drift between the two cannot pass for a result.
    /// </summary>
    private static IEnumerable<Example[]> Stretches(Example[] examples)
    {
        var counts = examples.CountBy(example => example.Class).ToArray();
        var common = counts
            .Where(count => 2 * count.Value >= counts.Max(other => other.Value))
            .Select(count => count.Key)
            .ToArray();
        var stretch = new List<Example>();
        foreach (var example in examples)
        {
            stretch.Add(example);
            if (HasContrast([.. stretch]) && common.All(label => stretch.Exists(member => member.Class == label)))
            {
                yield return [.. stretch];
                stretch.Clear();
            }
        }

        yield return [.. stretch];
    }
}
