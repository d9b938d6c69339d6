using System.Device.Gpio;
using System.Text.Json.Nodes;
using System.Threading.Channels;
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
        var doublePress = setting.Length > 0 ? setting : "double = \"label bored\"";
        using var rig = NewRig($"short = \"label calm\"\nlong = \"label sad\"\n{doublePress}");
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
        var phases = Channel.CreateUnbounded<CalibrationPhase>();
        rig.Get<CalibrationEvents>().Progressed += progress => phases.Writer.TryWrite(progress.Phase);
        async Task ReachAsync(CalibrationPhase wanted)
        {
            using var deadline = new CancellationTokenSource(Wait.Deadline);
            Assert.True(await phases.Reader.ReadAllAsync(deadline.Token).ContainsAsync(wanted));
        }

        Press(rig, 2000);
        await ReachAsync(CalibrationPhase.Rest);
        Press(rig, 2000);
        await ReachAsync(CalibrationPhase.Cancelled);
    }

    [Fact]
    public async Task RecordIsAToggleAndAShortPressAsksForAMark()
    {
        using var rig = NewRig("long = \"record\"");
        var recorder = rig.Get<RecorderThread>();
        var recording = rig.Get<RecordingFeed>();
        await recorder.StartAsync(CancellationToken.None);
        Press(rig, 2000);
        await rig.NextSentAsync(Topic);
        Assert.True(recording.IsOn);
        Press(rig, 2000);
        await rig.NextSentAsync(Topic);
        Assert.False(recording.IsOn);
        Press(rig, 100);
        var refusal = await rig.NextSentAsync(Topic);
        Assert.Contains("\"action\":\"mark\"", refusal);
        Assert.Contains("record", refusal);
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
