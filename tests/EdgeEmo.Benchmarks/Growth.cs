using EdgeEmo.Core.Methods;

namespace EdgeEmo.Benchmarks;

/// <summary>What ten times the calibration data costs the default method.</summary>
internal static class Growth
{
    public static async Task RunAsync()
    {
        using var bench = new Workbench();
        (int People, Samples Training, Samples Live)[] sizes = [(1, [], []), (10, [], [])];
        for (var turn = 0; turn < 5; turn++)
        {
            foreach (var (people, training, live) in sizes)
            {
                var (profile, cost) = await bench.TrainAsync(MethodOptions.DefaultMethod, people);
                training.Add(cost.TotalSeconds);
                live.Add(await bench.MicrosecondsPerSecondAsync(profile, repeats: 100));
            }
        }

        Console.WriteLine("| Calibration | `train`, s | A live second, µs |\n|---|---|---|");
        Array.ForEach(sizes, size =>
            Console.WriteLine($"| {3 * size.People} rounds | {size.Training.Median:0.00} | {size.Live.Median:0} |")
        );
        Console.WriteLine(
            $"| Ratio | {sizes[1].Training.Median / sizes[0].Training.Median:0.0} | {sizes[1].Live.Median / sizes[0].Live.Median:0.00} |"
        );
    }
}
