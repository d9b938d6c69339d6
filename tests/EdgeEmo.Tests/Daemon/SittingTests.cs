using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Tests.Daemon;

public sealed class SittingTests
{
    private readonly Sitting _sitting = new();

    [Theory]
    [InlineData(15, null, true)]
    [InlineData(25, null, false)]
    [InlineData(600, Reason.Paused, true)]
    public void OnlyAHeadsetThatCameOffBeginsAnotherSitting(int unusableSeconds, Reason? reason, bool isSame)
    {
        Pass(10, isUsable: true);
        var first = _sitting.Id;

        Pass(unusableSeconds, isUsable: false, reason);
        Assert.Equal(first, _sitting.Id);
        Pass(10, isUsable: true);

        Assert.Equal(isSame, first == _sitting.Id);
    }

    [Fact]
    public void OnlyWholeCheckInsMakeRoomAndOnlyIfThatIsEnough()
    {
        var tenSeconds = new EegClip(new Montage(["O1"]), new float[10 * EegWindow.RateHz]);
        Trial[] trials =
        [
            .. from round in Enumerable.Range(1, 4)
            from label in "calm sad".Split(' ')
            select new Trial(tenSeconds, label) { Round = round, IsCheckIn = round is 2 or 4 },
        ];
        IEnumerable<int?> RoundsWithin(int seconds) =>
            CheckInRoom.Make(trials, left => left <= seconds).Select(trial => trial.Round);

        Assert.Equal([1, 1, 3, 3, 4, 4], RoundsWithin(79));
        Assert.Equal([1, 1, 3, 3], RoundsWithin(40));
        Assert.Equal(8, RoundsWithin(39).Count());
    }

    private void Pass(int seconds, bool isUsable, Reason? reason = null)
    {
        var state = new EmotionState
        {
            IsUsable = isUsable,
            Reason = reason,
            Labels = [],
            Method = "",
        };
        for (var second = 0; second < seconds; second++)
        {
            _sitting.OnSecond(new LiveState(state, Time: null, Profile: null), new EegWindow(Montage.Epoc));
        }
    }
}
