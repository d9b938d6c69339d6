using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Sources.Network;
using EdgeEmo.Devices.Lsl;

namespace EdgeEmo.Daemon.Streams;

/// <summary>Reads the stream that <c>lsl.markers</c> names, whatever the source of the EEG.</summary>
internal sealed class LslMarkers(LslSettings settings, MarkerIntake markers, HealthTracker health, TimeProvider clock)
    : ThreadService("markers")
{
    private const string Part = "lsl_markers";

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(10);

    protected override void Run(CancellationToken stop)
    {
        var reader = new LslMarkerReader(settings.Markers!, settings.Network, clock, health.DropCounter("lsl_in").Add);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                reader.Run(
                    marker => markers.Take(marker.Text, marker.AtSeconds),
                    problem => health.Set(Part, problem),
                    stop
                );
            }
            catch (Exception failure)
            {
                // No trouble with markers may stop the daemon.
                health.Report(Part, $"Reading markers failed: {failure.Message}");
                health.LogIfBug(failure);
                Task.Delay(RetryPause, clock, stop).GetAwaiter().GetResult();
            }
        }
    }
}
