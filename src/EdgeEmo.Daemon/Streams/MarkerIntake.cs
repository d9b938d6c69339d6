using EdgeEmo.Core;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Devices.Network;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Streams;

/// <summary>Puts other programs' markers into the recording, each at the first sample that arrives after it.</summary>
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
    public void Take(string text)
    {
        lock (_gate)
        {
            if (!_flood.TryTake())
            {
                _drops.Add();
                return;
            }
        }

        _ = RecordAsync(text);
    }

    private async Task RecordAsync(string text)
    {
        try
        {
            var mark = new WaitingMark(intake.Ring.Written, StudyRecording.CheckMarker(text));
            await thread.AskAsync(() => Task.FromResult(recorder.CanMark ? recorder.Mark(mark) : null));
        }
        catch (InputException)
        {
            _drops.Add();
        }
    }
}
