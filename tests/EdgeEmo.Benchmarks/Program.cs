using EdgeEmo.Benchmarks;
using EdgeEmo.Benchmarks.Soaking;

Dictionary<string, Func<Task>> parts = new()
{
    ["kernels"] = Kernels.RunAsync,
    ["speed"] = PeerComparison.RunAsync,
    ["growth"] = Growth.RunAsync,
    ["files"] = LongFiles.RunAsync,
    ["daemon"] = Footprint.RunAsync,
    ["dongle"] = LivePath.RunAsync,
    ["download"] = Download.RunAsync,
    ["soak"] = Soak.RunAsync,
};

if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"'{unknown}' is not a benchmark: name any of {string.Join(", ", parts.Keys)}, or none for all but soak."
    );
    return 2;
}

foreach (var name in args is [] ? [.. parts.Keys.Except(["soak"])] : args)
{
    var load = File.ReadAllText("/proc/loadavg").Split(' ')[0];
    Console.WriteLine($"\n## {name} (load average {load} on {Environment.ProcessorCount} cores)\n");
    try
    {
        await parts[name]();
    }
    catch (Xunit.Sdk.SkipException skipped)
    {
        Console.WriteLine($"Skipped: {skipped.Message.Split('$')[^1]}");
    }
}

return 0;
