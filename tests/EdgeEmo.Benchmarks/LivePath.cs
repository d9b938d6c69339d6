using EdgeEmo.Core.Methods;
using EdgeEmo.Devices.Simulation;

namespace EdgeEmo.Benchmarks;

/// <summary>
/// A wearable's whole path in the published program: from encrypted reports at their real pace, through HidSharp, the
/// engine and the embedded broker, to a subscriber. <c>EDGEEMO_EARLIER_PROGRAM</c> names another to compare it with.
/// </summary>
internal static class LivePath
{
    private const int SettlingSeconds = 10;
    private const int WatchedSeconds = 40;
    private const int TracedSeconds = 5;

    public static async Task RunAsync()
    {
        string?[] programs = [Environment.GetEnvironmentVariable("EDGEEMO_EARLIER_PROGRAM"), EdgeEmoProgram.Path];
        Markdown.Headings(
            "Headset",
            "Version",
            "Processor, µs",
            "System calls",
            "Wake-ups",
            "Reports lost",
            "To a subscriber, ms",
            "Resident, MiB"
        );
        foreach (var headset in new[] { SimulatedEpoc(), CapturedEpocPlus() })
        {
            foreach (var program in programs.OfType<string>())
            {
                await MeasureAsync(program, headset);
            }
        }
    }

    private static Headset SimulatedEpoc()
    {
        var simulated = new SimulatedHeadset(seed: 1);
        byte[]? Next() => simulated.TryNext(Feeling.Rest, out var report) ? report[..].ToArray() : null;
        var reports = Enumerable.Range(0, 2 * (SettlingSeconds + WatchedSeconds) * 128).Select(_ => Next());
        return new Headset("EPOC, 128 reports a second", SimulatedHeadset.Serial, 128, [.. reports]);
    }

    /// <summary>Its first seven seconds are whole cycles of both counters, so they play in a loop.</summary>
    private static Headset CapturedEpocPlus()
    {
        const int ReportsPerSecond = 256 + 128;
        var lines = File.ReadLines(Prerequisite.Data("data/captures/epocplus-16bit-b.hex")).Take(7 * ReportsPerSecond);
        return new Headset(
            "EPOC+, 384",
            "UD20160103001874",
            ReportsPerSecond,
            [.. lines.Select(Convert.FromHexString)]
        );
    }

    private static async Task MeasureAsync(string program, Headset headset)
    {
        using var folder = new TempFolder();
        using var bench = new Workbench(program);
        var (profile, _) = await bench.TrainAsync(MethodOptions.DefaultMethod);
        File.Copy(
            profile,
            Path.Combine(Directory.CreateDirectory(folder.File("profiles")).FullName, "default.profile")
        );
        using var dongle = await StandInDongle.PlugInAsync(folder, headset.Serial);
        var port = Loopback.FreePort();
        var config = folder.Write(
            "config.toml",
            $"""
            device = "{TestDaemon.Device}"
            state_dir = "{folder.Path}"
            mqtt.listen = "127.0.0.1:{port}"
            web.listen = "127.0.0.1:{Loopback.FreePort()}"
            """
        );
        using var daemon = new ChildProcess(program, ["run", "--config", config], dongle.Environment);
        await daemon.WaitForLogAsync("no headset is sending");
        using var probe = await MqttProbe.ConnectAsync(port, filter: TestDaemon.Prefix + "#");
        probe.ChecksSchema = program == EdgeEmoProgram.Path;
        dongle.SwitchHeadsetOn(headset.Reports, headset.ReportsPerSecond);
        await Task.Delay(TimeSpan.FromSeconds(SettlingSeconds));

        var since = probe.Now;
        var before = ProcessCost.Of(daemon.Id);
        await Task.Delay(TimeSpan.FromSeconds(WatchedSeconds));
        var after = ProcessCost.Of(daemon.Id);
        var delays = DelaysOf(probe.On(TestDaemon.Prefix + "state", since), dongle, headset);
        var lostSamples = (int)probe.Last(TestDaemon.Prefix + "headset")!.Json["lost_samples"]!;
        var lost = Math.Max(dongle.Overflows, lostSamples - headset.Reports.Count(report => report is null));
        Markdown.Row(
            headset.Name,
            (await ProcessResult.RunAsync(program, "--version")).Succeeded().Trim(),
            $"{(after.Busy - before.Busy).TotalMicroseconds / WatchedSeconds:0}",
            $"{await ProcessCost.SystemCallsAsync(daemon.Id, TracedSeconds) / TracedSeconds}",
            $"{(after.WakeUps - before.WakeUps) / WatchedSeconds}",
            $"{lost}",
            $"{delays.Median:0} ({delays.Max():0})",
            $"{after.ResidentMib:0.0}"
        );
    }

    /// <summary>In milliseconds, from the report that ends each second.</summary>
    private static Samples DelaysOf(IReadOnlyList<Heard> states, StandInDongle dongle, Headset headset)
    {
        if (states.Count < WatchedSeconds - 1 || states.Any(state => $"{state.Json["reason"]}" == "no_headset"))
        {
            throw new InvalidOperationException($"Only {states.Count} states came, or some had no EEG.");
        }

        DateTimeOffset EndOf(int t) => dongle.FirstReportAt.AddSeconds(t - (1.0 / headset.ReportsPerSecond));
        return [.. states.Select(state => (state.At - EndOf((int)state.Json["t"]!)).TotalMilliseconds)];
    }

    private sealed record Headset(string Name, string Serial, int ReportsPerSecond, IReadOnlyList<byte[]?> Reports);
}
