using System.Diagnostics;
using System.IO.Compression;

namespace EdgeEmo.Benchmarks;

/// <summary>What downloading a study of 5 GB costs the published program, while it goes on recording.</summary>
internal static class Download
{
    private const int Hours = 312;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        var stateDir = folder.File("state");
        var bytes = LargeStudy.Write(Path.Combine(stateDir, "recordings"), Hours, minutesEach: 60);
        Console.WriteLine($"{Hours} recordings of an hour, {bytes / 1e9:0.00} GB.\n");
        Markdown.Headings("Download", "Zip, GB", "Processor time, s", "Memory before, MiB", "Peak, MiB", "Extra, MiB");
        foreach (var query in new[] { "format=raw", "format=bids&subject=P01" })
        {
            using var daemon = new TestDaemon { ServesPage = true, StateDir = stateDir };
            await daemon.RunAsync("recording.start = 'boot'", "--source", "sim");
            await MeasureAsync(daemon, query, folder.File("study.zip"));
        }
    }

    private static async Task MeasureAsync(TestDaemon daemon, string query, string path)
    {
        // The web server starts at the first visit, which is no cost of the download.
        await daemon.Page.GetAsync("").TextAsync();
        await daemon.NextAsync("state", state => state.T >= 10);
        using var process = Process.GetProcessById(daemon.Process.Id);
        var (before, busyBefore) = (process.WorkingSet64, process.TotalProcessorTime);

        // This makes the kernel forget the peak so far.
        File.WriteAllText($"/proc/{process.Id}/clear_refs", "5");
        using (var response = await daemon.Page.GetAsync($"study.zip?{query}"))
        {
            await using var file = File.Create(path);
            await response.EnsureSuccessStatusCode().Content.CopyToAsync(file);
        }

        process.Refresh();
        const double Mebibyte = 1024 * 1024;
        Markdown.Row(
            $"`{query}`",
            $"{new FileInfo(path).Length / 1e9:0.00}",
            $"{(process.TotalProcessorTime - busyBefore).TotalSeconds:0}",
            $"{before / Mebibyte:0.0}",
            $"{process.PeakWorkingSet64 / Mebibyte:0.0}",
            $"{(process.PeakWorkingSet64 - before) / Mebibyte:0.0}"
        );

        using var zip = ZipFile.OpenRead(path);
        var drops = (await daemon.NextAsync("health"))["drops"]!.AsObject().Sum(queue => (long)queue.Value!);
        if (zip.Entries.Count(entry => entry.Name.EndsWith(".edf")) < Hours || drops > 0)
        {
            throw new InvalidOperationException($"The zip lacks recordings, or the daemon had {drops} drops.");
        }
    }
}
