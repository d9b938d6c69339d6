using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Health;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeEmo.Daemon.Sources.Network;

/// <summary>A source that another program sends to, and that counts what it drops.</summary>
/// <param name="name">The name of its check in <c>doctor</c>. With <c>_in</c>, that of its drops.</param>
internal abstract class NetworkKind(string name) : SourceKind
{
    private static readonly TimeSpan ListeningTime = TimeSpan.FromSeconds(4);

    public override IEegSource Create(TimeProvider clock, ILogger log) => Create(clock, log, onDrop: () => { });

    public override IEegSource Create(TimeProvider clock, ILogger log, HealthTracker health) =>
        Create(clock, log, health.DropCounter($"{name}_in").Add);

    /// <summary>Listens as the daemon would, until the first sample comes.</summary>
    public override IEnumerable<CheckResult> Examine(SourceExamination examination)
    {
        using var end = new CancellationTokenSource(ListeningTime, examination.Clock);
        var visit = new Visit(end);
        Create(examination.Clock, NullLogger.Instance).Run(visit, end.Token);
        return
        [
            visit.Latest is { Connection: Connection.Streaming, Format: { } format }
                ? CheckResult.Ok(name, $"{visit.Latest.Model} sends {format.Montage} at {format.RateHz} Hz.")
                : Explain(visit.Latest),
        ];
    }

    protected abstract IEegSource Create(TimeProvider clock, ILogger log, Action onDrop);

    protected virtual CheckResult Explain(HeadsetStatus status) =>
        CheckResult.Fault(name, $"No EEG came from {Description}.", status.Message ?? "Check its sender.");

    private sealed class Visit(CancellationTokenSource end) : IEegSink
    {
        public HeadsetStatus Latest { get; private set; }

        public void Status(in HeadsetStatus status) => Latest = status;

        public void Sample(ReadOnlySpan<float> microvolts) => end.Cancel();

        public void Begin(StreamFormat format) { }

        public void Gap(long lostSamples) { }

        public void Contact(int channel, int rawQuality) { }

        public void Motion(ReadOnlySpan<short> readings) { }
    }
}
