using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.EndToEnd;

public sealed class CommandLineTests
{
    [Fact]
    public async Task TheDemoSaysThatItIsSimulatedAndShowsCalibratedEmotions()
    {
        var output = (
            await EdgeEmoProgram.RunAsync(
                "demo",
                "--seconds",
                "9",
                "--mqtt-listen",
                $"127.0.0.1:{Loopback.FreePort()}",
                "--web",
                $"127.0.0.1:{Loopback.FreePort()}"
            )
        ).Succeeded();
        Assert.StartsWith("This demo is simulated", output);
        Assert.Matches(@"t=\d+ +(calm|excited|sad|stressed) .*verified, simulated", output);
        Assert.DoesNotContain("ccuracy", output);
    }

    [Fact]
    public async Task TheTerminalCommandsFindTheDaemonCalibrateItAndShowItsStates()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim", "--speed", "30");
        string[] broker = ["--mqtt", daemon.Broker.Url];
        var calibration = await EdgeEmoProgram.RunAsync([
            "calibrate",
            "--labels",
            "calm,sad",
            "--rounds",
            "2",
            "--seconds",
            "6",
            "--rest-seconds",
            "1",
            .. broker,
        ]);
        Assert.Contains("Verdict:  unverified", calibration.Succeeded());
        Assert.Contains("Trial 4 of 4", calibration.Error);
        Assert.Contains("rounds to be verified", calibration.Error);

        var states = (await EdgeEmoProgram.RunAsync(["monitor", "--json", "--seconds", "3", .. broker]))
            .Succeeded()
            .TrimEnd()
            .Split('\n');
        Assert.Equal(
            ["default", "default", "default"],
            states.Select(state => (string?)JsonNode.Parse(state)!["profile"])
        );

        Assert.Equal(
            4,
            (int?)JsonNode.Parse((await EdgeEmoProgram.RunAsync(["send", "profile", .. broker])).Succeeded())!["trials"]
        );
        var refused = await EdgeEmoProgram.RunAsync(["send", "profile", """{"use":"nobody"}""", .. broker]);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("no profile 'nobody'", refused.Error);
    }

    [Fact]
    public async Task MonitorEndsWhenItsPipeCloses()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim", "--speed", "10");
        var piped = await ProcessResult.RunAsync(
            "/bin/sh",
            "-c",
            $"'{EdgeEmoProgram.Path}' monitor --mqtt {daemon.Broker.Url} | head -n 1"
        );
        Assert.StartsWith("t=", piped.Succeeded());
    }

    [Fact]
    public async Task InterruptingCalibrateCancelsTheCalibration()
    {
        using var daemon = await TestDaemon.StartAsync("", "--source", "sim");
        using var terminal = new ChildProcess(EdgeEmoProgram.Path, ["calibrate", "--mqtt", daemon.Broker.Url]);
        await terminal.WaitForLogAsync("Rest for 10 s");
        Assert.Equal(1, await terminal.StopAsync());
        await daemon.WaitForAsync("calibration", progress => (string?)progress["phase"] == "cancelled");
    }

    [Fact]
    public async Task AProfileFromTrainServesClassifyAndTheDaemon()
    {
        using var daemon = await TestDaemon.PrepareAsync();
        using var folder = new TempFolder();
        var source = Prerequisite.Data("data/sam40/trials.csv");
        var rows = File.ReadLines(source)
            .Where(row => row.StartsWith("S01", StringComparison.Ordinal))
            .Select(row => $"{Path.GetDirectoryName(source)}/{row}");
        var table = folder.Write("trials.csv", string.Join('\n', rows.Prepend(File.ReadLines(source).First())));
        var profile = Path.Combine(
            Directory.CreateDirectory(Path.Combine(daemon.StateDir, "profiles")).FullName,
            "default.profile"
        );
        var report = JsonNode.Parse(
            (await EdgeEmoProgram.RunAsync("train", table, "--out", profile, "--json")).Succeeded()
        )!;
        Assert.Equal(0.25, (double?)report["chance"]);

        var recording = Prerequisite.Data("data/sam40/S01-r1.edf");
        var offline = JsonNode.Parse(
            (await EdgeEmoProgram.RunAsync("classify", recording, "--model", profile)).Succeeded().Split('\n')[49]
        )!;
        await daemon.RunAsync("", "--source", recording, "--speed", "0");
        var live = await daemon.WaitForAsync("state", state => (int)state["t"]! == 50);
        live["time"] = null;
        Assert.NotNull(live["emotion"]);
        Assert.Equal(offline.ToJsonString(), live.ToJsonString());
    }

    [Theory]
    [InlineData("Did you mean 'classify'", "clasify")]
    [InlineData("Did you mean '--source'", "run", "--sorce", "sim")]
    [InlineData("no file", "run", "--source", "/no/such.edf")]
    [InlineData("--speed", "run", "--source", "sim", "--speed", "fast")]
    [InlineData("/no/such.toml", "run", "--config", "/no/such.toml")]
    [InlineData("not a valid name", "run", "--device", "a/#")]
    [InlineData("/no/such.edf", "classify", "/no/such.edf")]
    [InlineData("--out", "train", "trials.csv")]
    public async Task BadInputExitsWithTwoAndOneLine(string cause, params string[] arguments)
    {
        var result = await EdgeEmoProgram.RunAsync(arguments);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, Assert.Single(result.Error.TrimEnd().Split('\n')));
    }
}
