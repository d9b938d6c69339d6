using System.Diagnostics;

namespace EdgeEmo.Benchmarks.Soaking;

/// <summary>
/// A month of simulated EEG, dropouts included, through the published daemon while it records. Three wearers take
/// turns, each day brings its disturbances, and it fails if anything grows or anything stored is missing.
/// </summary>
internal sealed class Soak(SoakedDaemon daemon)
{
    private const int DaySeconds = 86_400;

    /// <summary>The first stack trace, whenever it comes, has the runtime build a table of 0.9 MiB.</summary>
    private const double AllowedGrowthMib = 2;

    private static readonly string[] Wearers = ["anna", "ben", "cleo"];

    private readonly Dictionary<string, int> _trials = [];
    private readonly RecordingAudit _audit = new(daemon);

    public static async Task RunAsync()
    {
        var days = int.Parse(Environment.GetEnvironmentVariable("EDGEEMO_SOAK_DAYS") ?? "30");
        using var daemon = new SoakedDaemon();
        await daemon.StartBrokerAsync();
        await daemon.StartAsync("[recording]\nstart = \"boot\"");
        try
        {
            await new Soak(daemon).PlayAsync(days);
        }
        catch
        {
            Console.Error.WriteLine($"The daemon's log:\n{daemon.Process.Log}");
            throw;
        }
    }

    public static void Require(bool holds, string failure)
    {
        if (!holds)
        {
            throw new InvalidOperationException(failure);
        }
    }

    /// <summary>Compares the last third of the days with the first.</summary>
    private static void RequireFlat(List<Reading> days)
    {
        var third = Math.Max(1, days.Count / 3);
        double Growth(Func<Reading, double> figure)
        {
            Samples first = [.. days[..third].Select(figure)];
            Samples last = [.. days[^third..].Select(figure)];
            return last.Median - first.Median;
        }

        var growthMib = Growth(day => day.Memory.AnonymousMib);
        Console.WriteLine($"From the first third to the last, anonymous memory changed by {growthMib:0.0} MiB.");
        Require(growthMib <= AllowedGrowthMib, "Memory grew.");
        Require(Growth(day => day.Handles) <= 1, "Handles grew.");
        Require(Growth(day => day.Threads) <= 2, "Threads grew.");
    }

    private async Task PlayAsync(int days)
    {
        var started = Stopwatch.GetTimestamp();
        Markdown.Headings("Day", "Resident", "After a full collection", "Handles", "Threads", "Minutes");
        var readings = new List<Reading>();
        for (var day = 0; day < days; day++)
        {
            await PlayDayAsync(day);
            var inUse = ProcessMemory.Of(daemon.Process.Id);

            // The daemon then collects its garbage, so that what is left shows a leak.
            await ChangeSettingsAsync(day);
            var reading = Reading.Of(daemon.Process.Id);
            readings.Add(reading);
            var minutes = Stopwatch.GetElapsedTime(started).TotalMinutes;
            Markdown.Row(
                $"{day + 1}",
                $"{inUse}",
                $"{reading.Memory}",
                $"{reading.Handles}",
                $"{reading.Threads}",
                $"{minutes:0.0}"
            );
        }

        await daemon.Phone.AskAsync("record", """{"on":false}""");
        await _audit.CheckClosedAsync();
        Require(_audit.Seconds >= (long)days * DaySeconds, "Seconds are missing from the recordings.");
        var megabytesPerDay = _audit.Bytes / 1e6 / _audit.Seconds * DaySeconds;
        Console.WriteLine($"\n{_audit.Seconds} consecutive seconds were in {_audit.Recordings} recordings.");
        Console.WriteLine($"{_audit.SecondsBetweenWearers} of them were left out at a change of wearer.");
        Console.WriteLine($"They took {megabytesPerDay:0} MB a day.");
        Console.WriteLine($"Drops: {(await daemon.PeekAsync("health"))["drops"]!.ToJsonString()}");
        Require(await daemon.Process.StopAsync() == 0, "The daemon did not stop cleanly.");
        Console.WriteLine($"The log has {daemon.Process.Log.Count(letter => letter == '\n')} lines.");
        await RequireStoredAsync(days);
        RequireFlat(readings);
    }

    private async Task PlayDayAsync(int day)
    {
        for (var turn = 0; turn < Wearers.Length; turn++)
        {
            await BeginSittingAsync(Wearers[turn]);
            if (turn == 0)
            {
                await DisturbAsync();
            }

            await _audit.CheckClosedAsync();
            await daemon.WaitUntilAsync(((long)day * DaySeconds) + ((turn + 1) * DaySeconds / Wearers.Length));
        }
    }

    private async Task BeginSittingAsync(string wearer)
    {
        await daemon.Phone.AskAsync("wearer", $$"""{"name":"{{wearer}}"}""");
        _trials[wearer] = _trials.TryGetValue(wearer, out var trials)
            ? trials + await daemon.GuideAsync("checkin", "{}")
            : await daemon.GuideAsync("calibrate", """{"seconds":30}""");
    }

    private async Task DisturbAsync()
    {
        await daemon.RestartBrokerAsync();
        await daemon.FloodAsync();
        await daemon.Phone.AskAsync("label", """{"label":"calm"}""");
        _trials[Wearers[0]]++;
        await daemon.Phone.AskAsync("train");
        await daemon.Phone.LoadPageAsync();
    }

    private async Task ChangeSettingsAsync(int day)
    {
        await daemon.Phone.AskAsync(
            "settings",
            $$$"""
            {"set":{"lamp":[{"type":"wled","topic":"wled/day{{{day}}}"}],
                    "rule":[{"valence":[0,1],"topic":"fan/day{{{day}}}"}],
                    "recording.rotate_minutes":{{{RotateMinutesOn(day)}}}}}
            """
        );
    }

    private static int RotateMinutesOn(int day) => 120 + (day % 60);

    /// <summary>Asks a new daemon, which knows only what is on the disk.</summary>
    private async Task RequireStoredAsync(int days)
    {
        await daemon.StartAsync("");
        foreach (var (wearer, trials) in _trials)
        {
            var stored = (int)(await daemon.Phone.AskAsync("wearer", $$"""{"name":"{{wearer}}"}"""))["trials"]!;
            Require(stored == trials, $"The profile of {wearer} has {stored} of its {trials} trials.");
        }

        Console.WriteLine($"The profiles have all {_trials.Values.Sum()} trials.");
        var rotation = (await daemon.Phone.AskAsync("settings")).Setting("recording.rotate_minutes");
        Require(rotation == $"{RotateMinutesOn(days - 1)} page", "The last change of the settings was lost.");
    }

    private sealed record Reading(ProcessMemory Memory, int Handles, int Threads)
    {
        public static Reading Of(int processId)
        {
            using var process = Process.GetProcessById(processId);
            return new Reading(ProcessMemory.Of(processId), process.HandleCount, process.Threads.Count);
        }
    }
}
