using EdgeEmo.Core.Methods;

namespace EdgeEmo.Benchmarks;

/// <summary>What ten times the calibration data costs the default method.</summary>
internal static class Growth
{
    private const int Turns = 5;
    private const int RoundsPerPerson = 3;

    public static async Task RunAsync()
    {
        using var bench = new Workbench();
        var small = new Size(People: 1);
        var large = new Size(People: 10);
        for (var turn = 0; turn < Turns; turn++)
        {
            await MeasureAsync(bench, small);
            await MeasureAsync(bench, large);
        }

        Markdown.Headings("Calibration", "`train`, s", "A live second, µs");
        Print(small);
        Print(large);
        var trainingRatio = large.TrainingSeconds.Median / small.TrainingSeconds.Median;
        var liveRatio = large.LiveMicroseconds.Median / small.LiveMicroseconds.Median;
        Markdown.Row("Ratio", $"{trainingRatio:0.0}", $"{liveRatio:0.00}");
    }

    private static async Task MeasureAsync(Workbench bench, Size size)
    {
        var (profile, cost) = await bench.TrainAsync(MethodOptions.DefaultMethod, size.People);
        size.TrainingSeconds.Add(cost.TotalSeconds);
        size.LiveMicroseconds.Add(await bench.MicrosecondsPerSecondAsync(profile, repeats: 100));
    }

    private static void Print(Size size) =>
        Markdown.Row(
            $"{RoundsPerPerson * size.People} rounds",
            $"{size.TrainingSeconds.Median:0.00}",
            $"{size.LiveMicroseconds.Median:0}"
        );

    private sealed record Size(int People)
    {
        public Samples TrainingSeconds { get; } = [];

        public Samples LiveMicroseconds { get; } = [];
    }
}
