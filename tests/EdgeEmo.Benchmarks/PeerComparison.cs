using EdgeEmo.Core.Methods;

namespace EdgeEmo.Benchmarks;

/// <summary>
/// Each method in the published program against NumPy and scikit-learn, turn about, so that both meet the same load.
/// </summary>
internal static class PeerComparison
{
    public static async Task RunAsync()
    {
        using var bench = new Workbench();
        var python = Prerequisite.Python("numpy", "scipy", "sklearn", "pywt", "mne");
        var reference = Prerequisite.Data("reference/reference.py");
        Markdown.Headings("Method", "edgeemo, µs", "Reference, µs", "Times as fast", "Worst turn", "`train`, s");
        foreach (var method in MethodCatalog.Names)
        {
            var isDefault = method == MethodOptions.DefaultMethod;
            string[] peer = [Path.Combine(AppContext.BaseDirectory, "peer.py"), reference, bench.Recording, method];
            var (profile, training) = await bench.TrainAsync(method);
            Samples ours = [];
            Samples theirs = [];
            for (var turn = 0; turn < (isDefault ? 5 : 3); turn++)
            {
                ours.Add(await bench.MicrosecondsPerSecondAsync(profile, repeats: isDefault ? 100 : 30));
                theirs.Add(double.Parse((await ProcessResult.RunAsync(python, peer)).Succeeded().Split(' ')[0]));
            }

            var worst = theirs.Zip(ours, (slow, fast) => slow / fast).Min();
            Markdown.Row(
                $"`{method}`",
                $"{ours.Median:0}",
                $"{theirs.Median:0}",
                $"{theirs.Median / ours.Median:0.0}",
                $"{worst:0.0}",
                $"{training.TotalSeconds:0.00}"
            );
        }
    }
}
