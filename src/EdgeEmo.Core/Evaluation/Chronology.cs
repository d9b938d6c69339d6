using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>
/// What the starts of one person's trials prove about their order. Trials on different clocks prove nothing about each
/// other.
/// </summary>
internal static class Chronology
{
    /// <summary>The list's own order, except that the trials of each clock fill their places by time.</summary>
    public static Example[] InOrder(IReadOnlyList<Example> examples)
    {
        var ordered = examples.ToArray();
        foreach (var line in Timelines(examples))
        {
            var clock = line[0].Trial.Start!.Value.Clock;
            var places = Enumerable.Range(0, examples.Count).Where(i => examples[i].Trial.Start?.Clock == clock);
            foreach (var (place, example) in places.Zip(line))
            {
                ordered[place] = example;
            }
        }

        return ordered;
    }

    /// <summary>
    /// A given round began, another came in between, and it went on: they are no independent repetitions.
    /// </summary>
    public static bool DoRoundsInterleave(IReadOnlyList<Example> examples) =>
        Timelines(examples.Where(example => example.Trial.Round is not null))
            .Any(line => line.GroupBy(example => example.RoundKey).Any(round => !IsUnbroken(line, [.. round])));

    /// <summary>Two labels or more were each recorded in one go, and then cut into rounds.</summary>
    public static bool AreLabelsInBlocks(IReadOnlyList<Example> examples)
    {
        var lines = Timelines(examples).ToArray();
        bool IsCutFromOneGo(IEnumerable<Example> label) =>
            label.RoundCount() > 1 && lines.Any(line => IsUnbroken(line, [.. label]));
        return examples.GroupBy(example => example.Class).Count(IsCutFromOneGo) > 1;
    }

    private static IEnumerable<Example[]> Timelines(IEnumerable<Example> examples) =>
        examples
            .Where(example => example.Trial.Start is not null)
            .GroupBy(example => example.Trial.Start!.Value.Clock)
            .Select(line => line.OrderBy(example => example.Trial.Start!.Value.Seconds).ToArray());

    private static bool IsUnbroken(Example[] line, HashSet<Example> members) =>
        line.SkipWhile(example => !members.Contains(example)).TakeWhile(members.Contains).Count() == members.Count;
}
