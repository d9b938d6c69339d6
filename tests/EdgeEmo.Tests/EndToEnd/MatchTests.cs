using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

/// <summary>Real people under profiles that are, and are not, their own.</summary>
public sealed class MatchTests
{
    private const string Recognising = "wearer.recognise = true\nrecording = { start = 'boot', subject = 'P07' }";

    [Fact]
    public async Task AProfileOfTheSimulatorIsNoMatchForARealHeadAndEveryOutputSaysSo()
    {
        await using var simulated = new HostedDaemon();
        await simulated.RunAsync();
        Assert.Equal("verified", (await simulated.CalibrateAsync())["report"]!.Trust);
        Assert.Equal("verified", (await simulated.NextAsync("state", state => MatchOf(state) == "good")).Trust);
        await simulated.StopAsync();

        await using var real = new HostedDaemon { Source = Sitting("S01-s1"), StateDir = simulated.StateDir };
        await real.RunAsync("[[lamp]]\ntopic = 'desk'\ntype = 'zigbee2mqtt'");
        await real.PassAsync(60);

        Assert.All(real.Heard("state").Where(state => state.T > 20), state =>
        {
            Assert.Equal(("poor", "unverified"), (MatchOf(state), state.Trust));
            Assert.InRange((double)state["confidence"]!, 0.2, 0.33);
        });
        await real.WaitForAsync("summary", summary => MatchOf(summary) == "poor");
        await real.Probe.WaitForAsync("desk/set", command => command.Text.Contains("#5a005a"));
    }

    [Theory]
    [InlineData("S03-s4", "S03")]
    [InlineData("S05-s4", null)]
    public async Task TheWearerIsPickedWhenTheHeadsetGoesOnAndTheRecordingKeepsItsSubject(string file, string? name)
    {
        await using var daemon = new HostedDaemon { Source = Sitting(file) };
        await StoreProfilesAsync(daemon, "S01", "S03");
        await daemon.RunAsync(Recognising);

        var status = await daemon.NextAsync("status", status => (bool)status["wearer_guessed"]!);

        Assert.Equal((name, name ?? ""), ((string?)status["wearer"], status.Profile));
        await daemon.PassAsync(5);
        var recording = await daemon.OkAsync("record");
        Assert.Equal((true, "P07"), ((bool)recording["on"]!, (string?)recording["subject"]));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData(Recognising, true)]
    public async Task NobodyIsPickedByDefaultNorAgainstARequest(string config, bool isChosen)
    {
        await using var daemon = new HostedDaemon { Source = Sitting("S03-s4") };
        await StoreProfilesAsync(daemon, "S03");
        await daemon.RunAsync(config);
        if (isChosen)
        {
            await daemon.OkAsync("wearer", """{"name":"ben"}""");
        }

        await daemon.PassAsync(80);
        await daemon.StopAsync();

        Assert.DoesNotContain(daemon.Heard("status"), status => (bool)status["wearer_guessed"]!);
    }

    private static string Sitting(string name) => Prerequisite.Data($"data/sittings/{name}.edf");

    private static string? MatchOf(JsonNode message) => (string?)message["match"];

    /// <summary>From each person's first three sittings.</summary>
    private static async Task StoreProfilesAsync(HostedDaemon daemon, params string[] people)
    {
        using var folder = new TempFolder();
        var lines = File.ReadAllLines(Prerequisite.Data("data/sittings/trials.csv"));
        var rows = lines
            .Skip(1)
            .Where(line => !line.Contains("-s4"))
            .Select(line => Sitting(line[..6])[..^4] + line[6..]);
        var table = folder.Write("trials.csv", string.Join('\n', rows.Prepend(lines[0])));
        foreach (var person in people)
        {
            var path = folder.File($"{person}.profile");
            (await EdgeEmoProgram.RunAsync("train", table, "--subject", person, "--out", path)).Succeeded();
            daemon.Store($"profiles/{person}.profile", File.ReadAllBytes(path));
        }
    }
}
