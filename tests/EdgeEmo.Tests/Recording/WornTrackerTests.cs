using EdgeEmo.Daemon.Pipeline;

namespace EdgeEmo.Tests.Recording;

public sealed class WornTrackerTests
{
    /// <summary>
    /// A step is a usable second (+), an unusable one (-), a restart of the count (r) or a taking off (x).
    /// </summary>
    [Theory]
    [InlineData("++++", "..WW")]
    [InlineData("++-+++", ".....W")]
    [InlineData("+++----", "..WWWW.")]
    [InlineData("+++---+----", "..WWWWWWWW.")]
    [InlineData("++r+++", ".....W")]
    [InlineData("+++---r----", "..WWWWWWWW.")]
    [InlineData("+++--x+++", "..WWW...W")]
    public void OnlyAnUnbrokenRunOfSecondsChangesTheAnswer(string steps, string expected)
    {
        var tracker = new WornTracker(unwornAfterSeconds: 4);
        var answers = "";
        foreach (var step in steps)
        {
            switch (step)
            {
                case 'r':
                    tracker.RestartCount();
                    break;
                case 'x':
                    tracker.TakeOff();
                    break;
                default:
                    tracker.AddSecond(isUsable: step == '+');
                    break;
            }

            answers += tracker.IsWorn ? 'W' : '.';
        }

        Assert.Equal(expected, answers);
    }
}
