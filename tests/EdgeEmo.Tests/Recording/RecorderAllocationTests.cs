using EdgeEmo.Daemon.Recording;

namespace EdgeEmo.Tests.Recording;

[Collection(Alone.Name)]
public sealed class RecorderAllocationTests
{
    [Fact]
    public async Task RecordingAllocatesNothingOnAnyThread()
    {
        await using var rig = await RecorderRig.StartAsync("recording.start = 'boot'");
        var ring = rig.Get<RecordingTap>().Ring;

        // Asking the recorder whether it is done would allocate, so the test watches its ring.
        Func<bool> isDrained = () => ring.Count == 0;
        void RecordSevenSeconds()
        {
            rig.Send(7);
            Assert.True(SpinWait.SpinUntil(isDrained, Wait.Deadline));
        }

        rig.Send(20);
        Assert.Equal(0, Allocations.OnEveryThread(RecordSevenSeconds));
        Assert.Equal("recording", await rig.PhaseAsync());
    }
}
