namespace EdgeEmo.Tests.EndToEnd;

public sealed class CommandLineTests
{
    [Fact]
    public async Task TheTerminalCommandsFindTheDaemonCalibrateItAndShowItsStates()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();

        // A command gives its broker 5 s of real time to let it in, which a starved test process can miss.
        async Task<ProcessResult> RunAsync(params string[] words)
        {
            string[] arguments = [.. words, "--mqtt", daemon.BrokerUrl];
            var first = await EdgeEmoProgram.RunAsync(arguments);
            return first.Error.Contains("did not answer within") ? await EdgeEmoProgram.RunAsync(arguments) : first;
        }

        var calibrating = RunAsync(
            "calibrate",
            "--labels",
            "calm,sad",
            "--rounds",
            "2",
            "--seconds",
            "6",
            "--rest-seconds",
            "1"
        );
        await Task.WhenAny(daemon.WaitForAsync("response/calibrate"), calibrating);
        if (calibrating.IsCompleted)
        {
            Assert.Fail((await calibrating).Error);
        }

        await daemon.NextAsync("calibration", step => step.Phase == "done");
        var calibration = await calibrating;
        Assert.Contains("Verdict:  unverified", calibration.Succeeded());
        Assert.Contains("Trial 4 of 4", calibration.Error);
        Assert.Contains("rounds to be verified", calibration.Error);

        var monitoring = RunAsync("monitor", "--json", "--seconds", "3");
        await daemon.PassUntilAsync(monitoring);
        Assert.Equal(["default", "default", "default"], (await monitoring).JsonLines().Select(state => state.Profile));

        var status = (await RunAsync("send", "profile")).Json();
        Assert.Equal(4, (int?)status["trials"]);
        var refused = await RunAsync("send", "profile", """{"use":"nobody"}""");
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("no profile 'nobody'", refused.Error);
        var renaming = await RunAsync("send", "profile", """{"rename":"me"}""");
        Assert.Contains("no field 'rename'. The action 'wearer' renames", renaming.Error);
    }

    [Fact]
    public async Task MonitorEndsWhenItsPipeCloses()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        var script = $"'{EdgeEmoProgram.Path}' monitor --mqtt {daemon.BrokerUrl} | head -n 1";
        var piping = ProcessResult.RunAsync("/bin/sh", "-c", script);
        await daemon.PassUntilAsync(piping);
        Assert.StartsWith("t=", (await piping).Succeeded());
    }

    [Fact]
    public async Task InterruptingCalibrateCancelsTheCalibration()
    {
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync();
        using var terminal = new ChildProcess(EdgeEmoProgram.Path, ["calibrate", "--mqtt", daemon.BrokerUrl]);
        await terminal.WaitForLogAsync("Rest for 10 s");
        Assert.Equal(1, await terminal.StopAsync());
        await daemon.WaitForAsync("calibration", step => step.Phase == "cancelled");
    }

    [Fact]
    public async Task AProfileFromTrainServesClassifyAndTheDaemon()
    {
        const int ComparedT = 50;
        var recording = Prerequisite.Data("data/sam40/S01-r1.edf");
        var everyone = Prerequisite.Data("data/sam40/trials.csv");
        var lines = File.ReadAllLines(everyone);
        var rows = lines
            .Where(row => row.StartsWith("S01", StringComparison.Ordinal))
            .Select(row => $"{Path.GetDirectoryName(everyone)}/{row}");
        using var folder = new TempFolder();
        var table = folder.Write("trials.csv", string.Join('\n', rows.Prepend(lines[0])));
        var profile = folder.File("default.profile");
        var report = (await EdgeEmoProgram.RunAsync("train", table, "--out", profile, "--json")).Json();
        Assert.Equal(0.25, (double?)report["chance"]);

        var offline = (await EdgeEmoProgram.RunAsync("classify", recording, "--model", profile)).JsonLines();
        await using var daemon = new HostedDaemon { Source = recording };
        daemon.Store("profiles/default.profile", File.ReadAllBytes(profile));
        await daemon.RunAsync();
        var live = await daemon.NextAsync("state", state => state.T == ComparedT);
        live["time"] = null;
        Assert.NotNull(live.Emotion);
        Assert.Equal(offline[ComparedT - 1].ToJsonString(), live.ToJsonString());
    }

    [Fact]
    public async Task SendsHelpNamesEveryAction()
    {
        var help = (await EdgeEmoProgram.RunAsync("send", "--help")).Succeeded();
        var listed = help.Split("One of:")[1].Split([',', ' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        Assert.All(Contract.ContractCatalog.AllActions, action => Assert.Contains(action.Name, listed));
    }

    [Theory]
    [InlineData("Did you mean 'classify'", "clasify")]
    [InlineData("'calibarte' is not a command. Did you mean 'calibrate'", "calibarte", "--mqtt", "127.0.0.1:1")]
    [InlineData("'--mqtt' is not understood before a command", "--mqtt", "127.0.0.1:1")]
    [InlineData("'--speed' belongs after the command 'run'", "--speed", "2", "run")]
    [InlineData("'--quiet' is not understood. See", "run", "--quiet")]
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
