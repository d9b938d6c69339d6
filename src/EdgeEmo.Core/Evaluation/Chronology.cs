using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>What the starts of one person's trials prove about their order. Trials on different clocks prove nothing about each other.</summary>
internal static class Chronology
{
    /// <summary>The list's own order, except that the trials of each clock fill their places by time.</summary>
    public static Example[] InOrder(IReadOnlyList<Example> examples)
    {
        var byClock = Timelines(examples)
            .ToDictionary(line => line[0].Trial.Start!.Value.Clock, line => new Queue<Example>(line));
        return
        [
            .. examples.Select(example => example.Trial.Start is { } start ? byClock[start.Clock].Dequeue() : example),
        ];
    }

    /// <summary>A given round began, another came in between, and it went on: they are no independent repetitions.</summary>
    public static bool DoRoundsInterleave(IReadOnlyList<Example> examples) =>
        Timelines(examples.Where(example => example.Trial.Round is not null))
            .Any(line => line.GroupBy(example => example.Round).Any(round => !IsUnbroken(line, [.. round])));

    /// <summary>Two labels or more were each recorded in one go, and then cut into rounds.</summary>
    public static bool AreLabelsInBlocks(IReadOnlyList<Example> examples)
    {
        var lines = Timelines(examples).ToArray();
        return examples
                .GroupBy(example => example.Class)
                .Count(label =>
                    label.DistinctBy(example => example.Round).Count() > 1
                    && lines.Any(line => IsUnbroken(line, [.. label]))
                ) > 1;
    }

    private static IEnumerable<Example[]> Timelines(IEnumerable<Example> examples) =>
        examples
            .Where(example => example.Trial.Start is not null)
            .GroupBy(example => example.Trial.Start!.Value.Clock)
            .Select(line => line.OrderBy(example => example.Trial.Start!.Value.Seconds).ToArray());

    private static bool IsUnbroken(Example[] line, HashSet<Example> members) =>
        line.SkipWhile(example => !members.Contains(example)).TakeWhile(members.Contains).Count() == members.Count;
}
