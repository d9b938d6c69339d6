namespace EdgeEmo.Core.Training;

internal static class ExampleCounts
{
    public static int Seconds(this IEnumerable<Example> examples) => examples.Sum(example => example.Trial.Eeg.Seconds);

    public static int ClassCount(this IEnumerable<Example> examples) =>
        examples.DistinctBy(example => example.Class).Count();

    public static int RoundCount(this IEnumerable<Example> examples) =>
        examples.DistinctBy(example => example.Round).Count();

    public static int SessionCount(this IEnumerable<Example> examples) =>
        examples.DistinctBy(example => example.Trial.Session).Count();
}
