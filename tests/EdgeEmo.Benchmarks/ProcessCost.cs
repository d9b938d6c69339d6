namespace EdgeEmo.Benchmarks;

/// <summary>What a running process has cost so far, over all the threads that it has now.</summary>
internal sealed record ProcessCost(TimeSpan Busy, long WakeUps, double ResidentMib)
{
    public static ProcessCost Of(int processId)
    {
        var threads = Directory.GetDirectories($"/proc/{processId}/task");

        // The scheduler counts nanoseconds, where the usual figure counts hundredths of a second.
        var nanoseconds = threads.Sum(thread => long.Parse(File.ReadAllText($"{thread}/schedstat").Split(' ')[0]));
        return new ProcessCost(
            TimeSpan.FromMicroseconds(nanoseconds / 1000),
            threads.Sum(thread => StatusOf(thread, "voluntary_ctxt_switches")),
            StatusOf($"/proc/{processId}", "VmRSS") / 1024.0
        );
    }

    /// <summary>Tracing slows a process down, so measure nothing else meanwhile.</summary>
    public static async Task<long> SystemCallsAsync(int processId, int seconds)
    {
        string[] strace = [Prerequisite.Program("strace"), "-f", "-c", "-U", "calls,name", "-p", $"{processId}"];
        var traced = await ProcessResult.RunAsync(Prerequisite.Program("timeout"), [$"{seconds}", .. strace]);
        var total = traced.Error.Split('\n').Single(line => line.EndsWith(" total", StringComparison.Ordinal));
        return long.Parse(total.Trim().Split(' ')[0]);
    }

    public static long StatusOf(string procFolder, string key) =>
        long.Parse(
            File.ReadLines($"{procFolder}/status")
                .Select(line => line.Split([':', '\t', ' '], StringSplitOptions.RemoveEmptyEntries))
                .First(words => words[0] == key)[1]
        );
}
