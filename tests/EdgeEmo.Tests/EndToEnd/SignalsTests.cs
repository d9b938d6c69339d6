using System.Text.Json;
using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class SignalsTests(ITestOutputHelper output)
{
    private const string SciPy = """
        import json, sys, mne
        from scipy.signal import periodogram
        raw = mne.io.read_raw_edf(sys.argv[1], preload=True, verbose="error")
        seconds = (raw.get_data() * 1e6)[:, : 128 * 100].reshape(-1, 100, 128)
        density = periodogram(seconds, 128, "hann")[1].mean(axis=0)
        edges = {"delta": (1, 4), "theta": (4, 8), "alpha": (8, 13), "beta": (13, 30), "gamma": (30, 50)}
        print(json.dumps({band: density[:, low:high].sum(axis=1).tolist() for band, (low, high) in edges.items()}))
        """;

    [Fact]
    public async Task BandPowersAgreeWithSciPys()
    {
        var path = Prerequisite.Data("data/sam40/S01-r1.edf");
        var python = await ProcessResult.RunAsync(Prerequisite.Python("mne", "scipy"), "-c", SciPy, path);
        var ours = (await EdgeEmoProgram.RunAsync("classify", path, "--signals")).JsonLines();

        foreach (var (band, theirs) in JsonSerializer.Deserialize<Dictionary<string, double[]>>(python.Succeeded())!)
        {
            var errors = ours.Zip(theirs)
                .Where(second => (double)second.First["quality"]! > 0.95)
                .Select(second => Math.Abs(((double)second.First["signals"]!["bands"]![band]! / second.Second) - 1))
                .Order()
                .ToArray();
            var nearWorst = errors[errors.Length * 95 / 100];
            output.WriteLine($"{band}: 95 % of {errors.Length} seconds within {nearWorst:P2}");
            Assert.InRange(nearWorst, 0, band == "gamma" ? 0.05 : 0.01);
        }
    }

    [Fact]
    public async Task ClosedEyesReachTheTopicARuleHomeAssistantAndTheRecordingButNotDuringAPause()
    {
        var path = Prerequisite.Data("data/sittings/S05-s1.edf");
        var offline = (await EdgeEmoProgram.RunAsync("classify", path, "--signals")).JsonLines();
        await using var daemon = new HostedDaemon { Source = path };
        await daemon.RunAsync("recording.start = 'boot'\n[[rule]]\neyes = 'Closed'\nfor_s = 2\ntopic = 'bed/light'");

        // The eyes close at 120 s. The clock stands still while the rule catches up, however slow its thread is.
        await daemon.PassAsync(120);
        Assert.DoesNotContain(daemon.Probe.On("bed/light"), message => message.Text == "ON");
        await daemon.PassAsync(20);
        await daemon.Probe.WaitForAsync("bed/light", message => message.Text == "ON");
        var live = daemon.Heard("signals");

        // The published program rounds a little differently from the code in this process.
        Assert.All(live.Zip(offline.Select(line => line["signals"]!)), second =>
        {
            Assert.Equal((string?)second.Second["eyes"], (string?)second.First["eyes"]);
            Assert.Equal((double?)second.Second["muscle"] ?? 0, (double?)second.First["muscle"] ?? 0, tolerance: 0.01);
        });
        await daemon.NextAsync("summary", summary => (string?)summary["figures"]!["eyes"] == "closed", since: 0);

        var since = daemon.Probe.Now;
        await daemon.OkAsync("pause");
        await daemon.Probe.WaitForAsync("bed/light", message => message.Text == "OFF", since);
        await daemon.PassAsync(1);
        since = daemon.Probe.Now;
        await daemon.PassAsync(5);
        Assert.Empty(daemon.Heard("signals", since));

        await daemon.StopAsync();
        var states = File.ReadAllLines(
            Directory.GetFiles(Path.Combine(daemon.StateDir, "recordings"), "*.states.csv")[0]
        );
        Assert.Equal("closed", states[^1].Split(',')[Array.IndexOf(states[0].Split(','), "eyes")]);
    }

    [Fact]
    public async Task AHeadsetsMotionSensorIsMeasured()
    {
        await using var daemon = new HostedDaemon { Source = Prerequisite.Data("data/captures/epocplus-16bit-a.hex") };
        await daemon.RunAsync("source.serial = 'UD20160103001874'");

        JsonNode signals = await daemon.NextAsync("signals", signals => signals.T == 2, since: 0);

        // It lay on a table: its sensor's noise is all that moves, and there is no EEG.
        Assert.InRange((double)signals["motion"]!, 0.01, 50);
        Assert.Null(signals["bands"]);
    }
}
