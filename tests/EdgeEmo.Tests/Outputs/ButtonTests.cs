using System.Device.Gpio;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Tests.Outputs;

public sealed class ButtonTests
{
    private const int Pin = 26;
    private const string Topic = "edgeemo/test/button";

    [Theory]
    [InlineData("", "100", "short")]
    [InlineData("", "1400", "short")]
    [InlineData("", "5000", "long")]
    [InlineData("", "100 200 100", "double")]
    [InlineData("", "100 200 3000", "double")]
    [InlineData("", "100 600 100", "short short")]
    [InlineData("", "10 500 10", "")]
    [InlineData("", "1000 10 1000", "long")]
    [InlineData("double = \"none\"", "100 100 100", "short short")]
    public void ABouncingContactGivesEachPressOnce(string setting, string millisecondsDownAndUp, string expected)
    {
        using var rig = NewRig(
            $"short = \"label calm\"\nlong = \"label sad\"\n{(setting.Length > 0 ? setting : "double = \"label bored\"")}"
        );
        Press(rig, [.. millisecondsDownAndUp.Split(' ').Select(int.Parse)]);
        Assert.Equal(
            expected,
            string.Join(' ', rig.Sent(Topic).Select(text => (string?)JsonNode.Parse(text)!["press"]))
        );
    }

    [Fact]
    public void ADoublePressPausesAndResumesThoughRemoteCommandsAreOff()
    {
        using var rig = NewRig("[commands]\nallow = []");
        Assert.Equal(PinMode.InputPullUp, rig.Board.Modes[Pin]);
        Press(rig, 100, 100, 100);
        Assert.True(rig.Get<StatusFeed>().Current.IsPaused);
        Press(rig, 100, 100, 100);
        Assert.False(rig.Get<StatusFeed>().Current.IsPaused);
        Assert.Equal(
            [
                """{"press":"double","action":"pause","error":null}""",
                """{"press":"double","action":"resume","error":null}""",
            ],
            rig.Sent(Topic)
        );
    }

    [Fact]
    public async Task ALongPressStartsACalibrationAndAnotherCancelsIt()
    {
        using var rig = NewRig("");
        var events = rig.Get<CalibrationEvents>();
        Press(rig, 2000);
        await Wait.UntilAsync(
            () => events.Progress.Phase == CalibrationPhase.Rest,
            () => $"a rest, not {events.Progress.Phase}"
        );
        Press(rig, 2000);
        await Wait.UntilAsync(
            () => events.Progress.Phase == CalibrationPhase.Cancelled,
            () => $"the end, not {events.Progress.Phase}"
        );
    }

    [Fact]
    public async Task RecordIsAToggleAndAShortPressAsksForAMark()
    {
        using var rig = NewRig("long = \"record\"");
        var (recorder, recording) = (rig.Get<RecorderThread>(), rig.Get<RecordingFeed>());
        await recorder.StartAsync(CancellationToken.None);
        Press(rig, 2000);
        await Wait.UntilAsync(() => recording.IsOn, "the recording to be on");
        Press(rig, 2000);
        await Wait.UntilAsync(() => !recording.IsOn, "the recording to be off");
        Press(rig, 100);
        await Wait.UntilAsync(
            () => rig.Sent(Topic).Any(text => text.Contains("\"action\":\"mark\"") && text.Contains("record")),
            "a mark to be refused"
        );
        await recorder.StopAsync(CancellationToken.None);
    }

    [Fact]
    public void ARefusedPressFlashesRedTwice()
    {
        using var rig = NewRig("long = \"label calm\"\n[rgb_led]\nred = 1\ngreen = 2\nblue = 3");
        rig.Board.Drive(Pin, isHigh: false);
        Assert.Equal(2, Runs.Of(rig.Watch(3000, () => rig.Led)).Count(run => run.Value == 'R'));
        Assert.NotNull(JsonNode.Parse(Assert.Single(rig.Sent(Topic)))!["error"]);
    }

    [Fact]
    public void AContactThatIsClosedFromTheStartDoesNothing()
    {
        using var rig = new OutputRig($"button.pin = {Pin}");
        rig.Pass(5000);
        rig.Board.Drive(Pin, isHigh: true);
        rig.Pass(5000);
        Assert.Empty(rig.Sent(Topic));
    }

    private static OutputRig NewRig(string more)
    {
        var board = new FakeBoard();
        board.Levels[Pin] = true;
        return new OutputRig($"[button]\npin = {Pin}\n{more}", board);
    }

    private static void Press(OutputRig rig, params int[] millisecondsDownAndUp)
    {
        foreach (var (index, milliseconds) in millisecondsDownAndUp.Append(1000).Index())
        {
            for (var bounce = 0; bounce < 5; bounce++)
            {
                rig.Board.Drive(Pin, isHigh: (index + bounce) % 2 == 1);
                rig.Clock.Advance(TimeSpan.FromMilliseconds(1));
            }

            rig.Pass(milliseconds);
        }
    }
}
