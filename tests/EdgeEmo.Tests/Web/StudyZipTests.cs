using System.IO.Compression;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Web.Routes;

namespace EdgeEmo.Tests.Web;

public sealed class StudyZipTests : IDisposable
{
    private const string Config = "recording.min_free_mb = 1";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task WhileRecordingGoesOnEachParticipantGetsTheirOwnDataAtTheRightTime()
    {
        var validator = Prerequisite.Program("bids-validator");
        var python = Prerequisite.Python("mne");
        await using var daemon = new HostedDaemon { ServesPage = true };
        daemon.SystemClock.SetWrongBy(TimeSpan.FromDays(-40));
        await daemon.RunAsync(Config);
        await daemon.OkAsync("record", """{"subject":"ingeborg"}""");
        var calibration = await daemon.CalibrateAsync("""{"profile":"ingeborg","seconds":10,"rest_seconds":2}""");
        Assert.Equal("done", calibration.Phase);
        await daemon.PassAsync(3);

        // The second person is classified with the first one's profile.
        var start = daemon.Clock.GetUtcNow();
        await daemon.OkAsync("record", """{"subject":"Zoë"}""");
        await daemon.PassAsync(2);
        await daemon.OkAsync("mark", """{"text":"coffee"}""");
        await daemon.PassAsync(7);
        Assert.Equal("ingeborg", daemon.Heard("state")[^1].Profile);
        await daemon.OkAsync("clock", $$"""{"time":"{{daemon.Clock.GetUtcNow():O}}"}""");

        var own = await DownloadAsync(daemon.Page, "subject=Zo%C3%AB", "study-Zoë-raw.zip");
        var ownBids = await DownloadAsync(daemon.Page, "subject=zo%C3%AB&format=BIDS", "study-Zoë-bids.zip");
        var whole = await DownloadAsync(daemon.Page, "format=bids&mains=50", "study-bids.zip");
        foreach (var file in FilesIn(own).Concat(FilesIn(ownBids)))
        {
            Assert.DoesNotMatch(@"ingeborg|\.model|memory=", file + File.ReadAllText(file));
        }

        foreach (var dataset in new[] { ownBids, whole })
        {
            var result = await ProcessResult.RunAsync(validator, dataset, "--json");
            Assert.Empty(JsonNode.Parse(result.Output)!["issues"]!["errors"]!.AsArray());
        }

        const string Script = """
            import json, sys, warnings, mne
            warnings.simplefilter("error", RuntimeWarning)
            raw = mne.io.read_raw_edf(sys.argv[1], verbose="warning")
            print(json.dumps({"time": raw.info["meas_date"].isoformat(), "notes": list(raw.annotations.description)}))
            """;
        var read = (
            await ProcessResult.RunAsync(python, "-c", Script, Directory.GetFiles(own, "*.edf").Single())
        ).Json();
        Assert.Equal(start, read.Time, TimeSpan.FromSeconds(1));
        Assert.Equal(["coffee"], read["notes"]!.Texts);
        var scan = File.ReadAllLines($"{whole}/sub-Zo/sub-Zo_scans.tsv")[1].Split('\t');
        Assert.Equal((read.Time, "phone"), (DateTimeOffset.Parse(scan[2]), scan[3]));

        // A person's own model does go with their EEG, which has the daemon's very bytes behind its dates.
        var first = await DownloadAsync(daemon.Page, "subject=ingeborg", "study-ingeborg-raw.zip");
        Assert.NotEmpty(Directory.GetFiles(first, "*.model"));
        var edf = Directory.GetFiles(first, "*.edf").Single();
        var stored = Path.Combine(daemon.StateDir, "recordings", Path.GetFileName(edf));
        Assert.Equal(File.ReadAllBytes(stored)[184..], File.ReadAllBytes(edf)[184..]);
        Assert.Equal("recording", (await daemon.OkAsync("record")).Phase);
    }

    [Fact]
    public async Task ASlipIsRefusedAndNeverGivesEverybodysData()
    {
        await using var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(Config);
        Assert.Contains("Nothing has been recorded", await daemon.Page.GetAsync("study.zip").TextAsync());
        LargeStudy.Write(Path.Combine(daemon.StateDir, "recordings"), recordings: 1, minutesEach: 1);
        (string Query, int Status, string Cause)[] slips =
        [
            ("subject=", 400, "empty or repeated"),
            ("subject=P01&subject=P02", 400, "empty or repeated"),
            ("subjct=P01", 400, "Did you mean 'subject'?"),
            ("format=csv", 400, "give raw or bids"),
            ("format=bids&task=a/b", 400, "task name"),
            ("format=bids&mains=55", 400, "give 50 or 60"),
            ("subject=../P01", 404, "no recording of '../P01'. There are some of 'P01'"),
        ];
        foreach (var (query, status, cause) in slips)
        {
            using var response = await daemon.Page.GetAsync($"study.zip?{query}");
            Assert.Equal(status, (int)response.StatusCode);
            Assert.Null(response.Content.Headers.ContentDisposition);
            Assert.Contains(cause, await response.Content.ReadAsStringAsync());
        }
    }

    [Fact]
    public async Task AStudyLargerThanTheHeapDownloadsAndBrokenDownloadsHarmNothing()
    {
        const int HeapBytes = 24 * 1024 * 1024;
        var study = _folder.File("state/recordings");
        Assert.True(LargeStudy.Write(study, recordings: 8, minutesEach: 15) > HeapBytes);
        using var page = new TestPage();
        string[] flags =
        [
            "--source",
            "sim",
            "--web",
            page.Address,
            "--mqtt-listen",
            $"127.0.0.1:{Loopback.FreePort()}",
        ];
        var cap = new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"{HeapBytes:x}" };
        using var daemon = TestDaemon.Launch(_folder, Config, flags, cap);
        await daemon.WaitForLogAsync(page.Url);

        var stuck = new List<Socket>();
        while (stuck.Count < StudyZipRoute.MaxDownloads)
        {
            stuck.Add(await page.ConnectAsync("study.zip"));
            await stuck[^1].ReceiveAsync(new byte[1]).WaitAsync(Wait.Deadline);
        }

        Assert.Equal(429, await page.GetAsync("study.zip").StatusAsync());
        stuck.ForEach(socket => socket.Dispose());
        await Wait.UntilAsync(() => daemon.Log.Split("broken off").Length > stuck.Count, "the downloads' ends");

        foreach (var format in new[] { "raw", "bids" })
        {
            var unpacked = await DownloadAsync(page, $"subject=P01&format={format}", $"study-P01-{format}.zip");
            Assert.Equal(SizesOfEeg(study), SizesOfEeg(unpacked));
        }

        // A card that fails in mid-download.
        using var response = await page.GetAsync("study.zip");
        Array.ForEach(Directory.GetFiles(study, "*.edf"), path =>
            File.WriteAllBytes(path, File.ReadAllBytes(path)[..300])
        );
        await Assert.ThrowsAsync<HttpRequestException>(() => response.Content.ReadAsByteArrayAsync());
        Assert.Equal(0, await daemon.StopAsync());
    }

    private static string[] FilesIn(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories);

    private static IEnumerable<long> SizesOfEeg(string folder) =>
        FilesIn(folder).Where(path => path.EndsWith(".edf")).Select(path => new FileInfo(path).Length);

    /// <summary>Gives the folder that it is unpacked in.</summary>
    private async Task<string> DownloadAsync(TestPage page, string query, string expectedName)
    {
        using var response = await page.GetAsync($"study.zip?{query}");
        Assert.Equal(expectedName, response.Content.Headers.ContentDisposition?.FileNameStar);
        var folder = _folder.File(Path.GetFileNameWithoutExtension(expectedName));
        ZipFile.ExtractToDirectory(await response.Content.ReadAsStreamAsync(), folder);
        return folder;
    }
}
