using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;
using static EdgeEmo.Tests.Outputs.OutputRig;

namespace EdgeEmo.Tests.Outputs;

public sealed class LeftOnTests : IDisposable
{
    private const string Fan = "rule = [{ emotion = 'calm', for_s = 1, topic = 'fan' }]";
    private const string Lamp = "lamp = [{ type = 'wled', topic = 'lamp', interval_s = 600 }]";
    private const string LampOff = """{"on":false,"tt":10}""";

    private const string Wired = """
        pins.calm = 4
        rule = [{ emotion = "calm", for_s = 1, pin = 5, active_low = true }]
        pwm_led.green = "pwmchip0/pwm1"
        strip = { type = "apa102", leds = 2 }
        """;

    private readonly TempFolder _afterKill = new();

    public void Dispose() => _afterKill.Dispose();

    [Fact]
    public void AnOffIsRepeatedUntilTheBrokerHasPassedItOnAndAnOnIsNot()
    {
        using var rig = new OutputRig(Fan);
        rig.Feed(Feeling("calm"));
        Connect(rig);
        rig.Feed(Nothing(Reason.NoHeadset));
        Connect(rig);
        rig.Pass(10_000);
        Assert.Equal(["ON", "OFF", "OFF", "OFF"], rig.Sent("fan", isReceived: false));

        Connect(rig);
        Assert.Equal(["OFF"], rig.Sent("fan"));
        Connect(rig);
        rig.Pass(60_000);
        Assert.Empty(rig.Sent("fan"));
        Assert.Empty(Directory.GetFiles(rig.StateDir, "left-on*"));
    }

    [Fact]
    public void AnOldOffWaitsWhileAnotherRuleHoldsItsTopic()
    {
        using var rig = new OutputRig(
            """
            rule = [
              { emotion = "calm", for_s = 1, release_s = 1, topic = "hub", payload = "a on", off_payload = "a off" },
              { emotion = "sad", for_s = 1, topic = "hub", payload = "b on", off_payload = "b off" },
            ]
            """
        );
        rig.Feed(Feeling("calm"));
        rig.Feed(Feeling("sad"));
        rig.Pass(30_000);
        Assert.Equal(["a on", "a off", "b on"], rig.Sent("hub", isReceived: false));
        rig.Feed(Nothing(Reason.NoHeadset));
        Assert.Equal(["b off"], rig.Sent("hub"));
        rig.Pass(10_000);
        Assert.Equal(["a off"], rig.Sent("hub"));
    }

    [Fact]
    public void ALampGoesOffWithoutWaitingForItsInterval()
    {
        using var rig = new OutputRig(Lamp);
        rig.Feed(Feeling("calm"));
        rig.Get<StatusFeed>().Update(status => status with { IsPaused = true });
        Assert.Equal(LampOff, rig.Sent("lamp/api")[^1]);
    }

    [Theory]
    [InlineData(Fan, Fan, "fan", "OFF")]
    [InlineData(Fan, "", "fan", "OFF")]
    [InlineData(Lamp, Lamp, "lamp/api", LampOff)]
    [InlineData(Lamp, "", "lamp/api", LampOff)]
    [InlineData("rule = [{ emotion = 'calm', topic = 'fan', payload = '1', retain = true }]", "", "fan", "")]
    public void AStartSwitchesOffWhatAKilledRunLeftOn(string before, string after, string topic, string off)
    {
        using (var killed = new OutputRig(before))
        {
            killed.Feed(Feeling("calm"), seconds: 5);
            KeepFilesOf(killed);
        }

        // A run that never reaches the broker leaves the debt to the next.
        new OutputRig(after, stateDir: _afterKill.Path).Dispose();
        using (var next = new OutputRig(after, stateDir: _afterKill.Path))
        {
            Connect(next);
            Assert.Equal([off], next.Sent(topic));
        }

        using var third = new OutputRig(after, stateDir: _afterKill.Path);
        Connect(third);
        Assert.Empty(third.Sent(topic));
    }

    [Fact]
    public void AStartSwitchesOffTheWiredOutputsOfAKilledRunThatAreNoLongerConfigured()
    {
        var board = BoardAfterKill();
        using var next = new OutputRig("", board, _afterKill.Path);
        Assert.Equal([false, true], board.Levels[4..6]);
        Assert.Equal([null, null], board.Modes[4..6]);
        Assert.Equal(0, board.Pwm["pwmchip0/pwm1"].DutyCycle);
        Assert.Equal([0xFF, 0, 0, 0], Assert.Single(board.Frames)[4..8]);
    }

    [Fact]
    public void APinWithANewUseIsNotDrivenInItsOldWay()
    {
        var board = BoardAfterKill();
        using var next = new OutputRig("button.pin = 5", board, _afterKill.Path);
        Assert.Equal([(4, false)], board.Writes);
    }

    [Fact]
    public void TheFirstFormatOfBothNotesIsReadAndAnEarlierBootLeavesOnlyTheStrip()
    {
        _afterKill.Write("left-on-mqtt.json", """[{"topic":"fan","payload":"0","retain":false}]""");
        _afterKill.Write(
            "left-on-wired.json",
            """
            {"boot":"earlier","gpio_chip":null,"pins":[{"pin":4,"active_low":true}],
             "pwm":[{"channel":"pwmchip0/pwm1","frequency_hz":500,"active_low":true}],
             "strips":[{"spi":"spidev0.0","type":"ws2812","leds":8,"order":"grb"}]}
            """
        );
        using var rig = new OutputRig("", stateDir: _afterKill.Path);
        Connect(rig);
        Assert.Equal(["0"], rig.Sent("fan"));
        Assert.Equal((0, 0, 1), (rig.Board.Writes.Count, rig.Board.Pwm.Count, rig.Board.Frames.Count));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[null, {}]")]
    [InlineData("""[null, {"topic":"#","payload":"","retain":false}]""")]
    public void ADamagedNoteStopsNothing(string text)
    {
        _afterKill.Write("left-on-mqtt.json", text);
        _afterKill.Write("left-on-wired.json", text);
        using var rig = new OutputRig(Fan, stateDir: _afterKill.Path);
        Connect(rig);
        Assert.Empty(rig.Sent("#"));
        rig.Feed(Feeling("calm"));
        Assert.Equal(["ON"], rig.Sent("fan"));
    }

    [Fact]
    public async Task ReleaseSaysWhatItCannotReachAndFindsNothingAfterAnOrderlyStop()
    {
        string[] release = ["release", "--state-dir", _afterKill.Path];
        using var rig = new OutputRig("gpio.chip = 'absent'\npins.calm = 4", stateDir: _afterKill.Path);
        var unreachable = await EdgeEmoProgram.RunAsync(release);
        Assert.Equal(1, unreachable.ExitCode);
        Assert.Contains("may have left GPIO 4 on", unreachable.Error);

        rig.Stop();
        Assert.Equal("", (await EdgeEmoProgram.RunAsync(release)).Succeeded());
    }

    [Fact]
    public async Task ReleaseFindsTheNoteThoughTheConfigurationIsBroken()
    {
        using var rig = new OutputRig("gpio.chip = 'absent'\npins.calm = 4", stateDir: _afterKill.Path);
        var config = Path.Combine(_afterKill.Path, "config.toml");
        await File.WriteAllTextAsync(config, "not TOML", TestContext.Current.CancellationToken);

        var run = await EdgeEmoProgram.RunAsync(["release", "--config", config, "--state-dir", _afterKill.Path]);

        Assert.Contains($"Trying {_afterKill.Path}.", run.Error);
        Assert.Contains("may have left GPIO 4 on", run.Error);
    }

    private static void Connect(OutputRig rig) => rig.Get<MessageBus>().NoteConnectionAttempt(isConnected: true);

    private FakeBoard BoardAfterKill()
    {
        using var killed = new OutputRig(Wired);
        killed.Feed(Feeling("calm"));
        KeepFilesOf(killed);
        var board = new FakeBoard();
        killed.Board.Levels.CopyTo(board.Levels, 0);
        Assert.Equal([true, false], board.Levels[4..6]);
        return board;
    }

    private void KeepFilesOf(OutputRig rig)
    {
        foreach (var path in Directory.GetFiles(rig.StateDir))
        {
            File.Copy(path, _afterKill.File(Path.GetFileName(path)));
        }
    }
}
