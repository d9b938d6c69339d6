using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EdgeEmo.Benchmarks;

/// <summary>
/// A week of simulated EEG, dropouts included, through the published daemon while it records. Each day brings a broker
/// restart, a flood of bad requests, a labelled trial and a training. It fails if anything grows or anything stored is
/// missing.
/// </summary>
internal static class Soak
{
    private const int Days = 7;
    private const int DaySeconds = 86_400;
    private const int FloodRequests = 2000;
    private const int CalibrationTrials = 12;

    public static async Task RunAsync()
    {
        var started = Stopwatch.GetTimestamp();
        using var daemon = await TestDaemon.StartAsync(
            "[recording]\nstart = \"boot\"",
            "--source",
            "sim",
            "--speed",
            "1500"
        );
        await daemon.CalibrateAsync("""{"seconds":30}""");
        Markdown.Headings("Day", "Resident MiB", "Handles", "Threads");
        var readings = new List<Reading>();
        for (var day = 1; day <= Days; day++)
        {
            await DisturbAsync(daemon);
            for (var hour = 1; hour <= 24; hour++)
            {
                await daemon.NextAsync("state", state => (long)state["t"]! >= ((day - 1) * DaySeconds) + (hour * 3600));
            }

            var reading = Reading.Of(daemon.Process.Id);
            readings.Add(reading);
            Markdown.Row($"{day}", $"{reading.ResidentMib:0.0}", $"{reading.Handles}", $"{reading.Threads}");
        }

        var health = await daemon.NextAsync("health");
        Require(await daemon.Process.StopAsync() == 0, "The daemon did not stop cleanly.");
        var logLines = daemon.Process.Log.Count(letter => letter == '\n');
        await daemon.RunAsync("", "--source", "sim");
        var profile = await daemon.OkAsync("profile");
        var recordings = await daemon.OkAsync("recordings");
        var recordedSeconds = await CountUnbrokenSecondsAsync(Path.Combine(daemon.StateDir, "recordings"));
        var megabytesPerDay = (long)recordings["bytes"]! / 1e6 / recordedSeconds * DaySeconds;
        var minutes = Stopwatch.GetElapsedTime(started).TotalMinutes;
        Console.WriteLine($"\n{recordedSeconds} consecutive seconds are in {recordings["count"]} recordings.");
        Console.WriteLine($"They take {megabytesPerDay:0} MB a day. The profile has {profile["trials"]} trials.");
        Console.WriteLine($"The log has {logLines} lines. It took {minutes:0.0} min.");
        Console.WriteLine($"Drops: {health["drops"]!.ToJsonString()}");
        Require(recordedSeconds >= Days * DaySeconds, "Seconds are missing from the recordings.");
        Require((int)profile["trials"]! == CalibrationTrials + Days, "Trials are missing from the profile.");
        var early = readings[..3];
        var late = readings[^3..];
        Require(late.Min(day => day.ResidentMib) <= early.Max(day => day.ResidentMib) + 3, "Memory grew.");
        Require(late.Min(day => day.Handles) <= early.Max(day => day.Handles), "Handles grew.");
        Require(late.Min(day => day.Threads) <= early.Max(day => day.Threads) + 1, "Threads grew.");
    }

    private static async Task DisturbAsync(TestDaemon daemon)
    {
        await daemon.RestartBrokerAsync();
        await daemon.WaitForAsync("state");
        string[] payloads = ["{", "[]", """{"label":"../x"}""", new string('[', 100), new string('x', 20_000)];
        await Task.WhenAll(
            Enumerable
                .Range(0, FloodRequests)
                .Select(number =>
                    daemon.Probe.PublishAsync($"{TestDaemon.Prefix}request/label", payloads[number % payloads.Length])
                )
        );

        // Until the flood has left the rate limit's window.
        await Task.Delay(TimeSpan.FromSeconds(3));
        await daemon.OkAsync("label", """{"label":"calm"}""");
        await daemon.OkAsync("train");
    }

    /// <summary>
    /// Counts while <c>t</c> runs 1, 2, 3 through the files, and each file's EEG is as long as its states say.
    /// </summary>
    private static async Task<long> CountUnbrokenSecondsAsync(string folder)
    {
        var t = 0L;
        foreach (var edf in Directory.GetFiles(folder, "*.edf").Order())
        {
            var rows = File.ReadAllLines(Path.ChangeExtension(edf, ".states.csv"))
                .Select(row => row.Split(','))
                .ToList();
            var column = Array.FindIndex(rows[0], name => name.Trim('\uFEFF') == "t");
            var seconds = (double)
                JsonNode.Parse((await EdgeEmoProgram.RunAsync("inspect", edf, "--json")).Succeeded())!["seconds"]!;
            if (seconds < rows.Count - 1)
            {
                return t;
            }

            foreach (var row in rows.Skip(1))
            {
                if (long.Parse(row[column]) != t + 1)
                {
                    return t;
                }

                t++;
            }
        }

        return t;
    }

    private static void Require(bool holds, string failure)
    {
        if (!holds)
        {
            throw new InvalidOperationException(failure);
        }
    }

    private sealed record Reading(double ResidentMib, int Handles, int Threads)
    {
        public static Reading Of(int processId)
        {
            using var process = Process.GetProcessById(processId);
            return new Reading(process.WorkingSet64 / (1024.0 * 1024), process.HandleCount, process.Threads.Count);
        }
    }
}
