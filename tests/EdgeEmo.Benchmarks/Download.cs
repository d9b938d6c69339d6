using System.Diagnostics;
using System.IO.Compression;

namespace EdgeEmo.Benchmarks;

/// <summary>What downloading a study of 5 GB costs the published program, while it goes on recording.</summary>
internal static class Download
{
    private const int Hours = 315;

    public static async Task RunAsync()
    {
        Markdown.Headings(
            "Download",
            "Study, GB",
            "Zip, GB",
            "Processor, s",
            "Extra resident, MiB",
            "Extra private, MiB"
        );
        await Task.WhenAll(MeasureAsync("format=raw"), MeasureAsync("format=bids&subject=P01"));
    }

    private static async Task MeasureAsync(string query)
    {
        using var folder = new TempFolder();
        using var daemon = new TestDaemon { ServesPage = true };
        var study = Path.Combine(daemon.StateDir, "recordings");
        var studyBytes = await Task.Run(() => LargeStudy.Write(study, Hours, minutesEach: 60));
        await daemon.RunAsync("recording.start = 'boot'", "--source", "sim");

        // The web server starts at the first visit, which is no cost of the download.
        await daemon.Page.GetAsync("").TextAsync();
        await daemon.NextAsync("state", state => state.T >= 10);
        using var process = Process.GetProcessById(daemon.Process.Id);
        var busyBefore = process.TotalProcessorTime;
        var (resident, anonymous) = (MebibytesOf(process, "VmRSS"), MebibytesOf(process, "RssAnon"));

        // The kernel keeps the peak of resident memory, from here on. That of private memory must be watched for.
        File.WriteAllText($"/proc/{process.Id}/clear_refs", "5");
        var path = folder.File("study.zip");
        var saving = SaveAsync(daemon.Page, query, path);
        var anonymousPeak = anonymous;
        while (await Task.WhenAny(saving, Task.Delay(100)) != saving)
        {
            anonymousPeak = Math.Max(anonymousPeak, MebibytesOf(process, "RssAnon"));
        }

        await saving;
        Markdown.Row(
            $"`{query}`",
            $"{studyBytes / 1e9:0.00}",
            $"{new FileInfo(path).Length / 1e9:0.00}",
            $"{(process.TotalProcessorTime - busyBefore).TotalSeconds:0}",
            $"{MebibytesOf(process, "VmHWM") - resident:0.0}",
            $"{anonymousPeak - anonymous:0.0}"
        );

        using var zip = ZipFile.OpenRead(path);
        var drops = (await daemon.NextAsync("health"))["drops"]!.AsObject().Sum(queue => (long)queue.Value!);
        if (zip.Entries.Count(entry => entry.Name.EndsWith(".edf")) < Hours || drops > 0)
        {
            throw new InvalidOperationException($"The zip lacks recordings, or the daemon had {drops} drops.");
        }
    }

    private static async Task SaveAsync(TestPage page, string query, string path)
    {
        using var response = await page.GetAsync($"study.zip?{query}");
        await using var file = File.Create(path);
        await response.EnsureSuccessStatusCode().Content.CopyToAsync(file);
    }

    private static double MebibytesOf(Process process, string field)
    {
        var line = File.ReadLines($"/proc/{process.Id}/status").First(line => line.StartsWith($"{field}:"));
        return long.Parse(line[(field.Length + 1)..^"kB".Length]) / 1024.0;
    }
}
