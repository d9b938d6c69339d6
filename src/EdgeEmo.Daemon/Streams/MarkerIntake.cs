using EdgeEmo.Core;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Devices.Network;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Streams;

/// <summary>Puts other programs' markers into the recording.</summary>
internal sealed class MarkerIntake(
    RecorderThread thread,
    Recorder recorder,
    SampleIntake intake,
    HealthTracker health,
    TimeProvider clock
)
{
    private const int MarkersPerSecond = 20;

    private readonly Lock _gate = new();
    private readonly FloodLimit _flood = new(MarkersPerSecond, burst: 2 * MarkersPerSecond, clock);
    private readonly HealthTracker.Counter _drops = health.DropCounter("markers_in");

    /// <summary>It never waits. While nothing is recorded, markers are of no use and are not counted.</summary>
    /// <param name="atSeconds">Its time on the monotonic clock. Null places it as <c>mark</c> does.</param>
    public void Take(string text, double? atSeconds)
    {
        lock (_gate)
        {
            if (!_flood.TryTake())
            {
                _drops.Add();
                return;
            }
        }

        _ = RecordAsync(text, atSeconds);
    }

    private async Task RecordAsync(string text, double? atSeconds)
    {
        try
        {
            var mark = new WaitingMark(intake.MomentOf(atSeconds), StudyRecording.CheckMarker(text));
            await thread.AskAsync(() => Task.FromResult(recorder.CanMark ? recorder.Mark(mark) : null));
        }
        catch (InputException)
        {
            _drops.Add();
        }
    }
}
