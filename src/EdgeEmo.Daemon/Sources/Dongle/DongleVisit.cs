using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv;

namespace EdgeEmo.Daemon.Sources.Dongle;

/// <summary>
/// Listens to the dongle for a while, with the daemon's own driver. A running daemon is not disturbed: each reader gets
/// every report.
/// </summary>
/// <param name="capture">Where to write the reports as a .hex capture, if anywhere.</param>
internal sealed class DongleVisit(TimeProvider clock, TextWriter? capture = null)
    : IEegSink,
        IDongleObserver,
        IDisposable
{
    private readonly CancellationTokenSource _end = new(Timeout.InfiniteTimeSpan, clock);
    private long _firstReport;
    private long _lastReport;

    public HeadsetStatus Latest { get; private set; } = new() { Connection = Connection.HeadsetOff };

    /// <summary>Null unless a dongle could be opened.</summary>
    public string? Node { get; private set; }

    public string? Serial { get; private set; }

    public long Reports { get; private set; }

    public long Samples { get; private set; }

    /// <summary>From the first report to the last.</summary>
    public double Seconds => clock.GetElapsedTime(_firstReport, _lastReport).TotalSeconds;

    public void Listen(IEegSource source, TimeSpan duration)
    {
        _end.CancelAfter(duration);
        source.Run(this, _end.Token);
    }

    public void Opened(string node, string? serial)
    {
        Node = node;
        Serial = serial;
        capture?.WriteLine($"# serial: {serial}");
    }

    public void FeatureReportRead(ReadOnlySpan<byte> report) =>
        capture?.WriteLine($"# feature: {Convert.ToHexStringLower(report)}");

    public void ReportRead(ReadOnlySpan<byte> report)
    {
        _lastReport = clock.GetTimestamp();
        if (Reports == 0)
        {
            _firstReport = _lastReport;
        }

        Reports++;
        capture?.WriteLine(Convert.ToHexStringLower(report));
    }

    public void Sample(ReadOnlySpan<float> microvolts) => Samples++;

    public void Status(in HeadsetStatus status)
    {
        Latest = status;
        if (status.Connection is Connection.NoDongle or Connection.NoPermission)
        {
            _end.Cancel();
        }
    }

    public void Dispose() => _end.Dispose();

    void IEegSink.Begin(StreamFormat format) { }

    void IEegSink.Gap(long lostSamples) { }

    void IEegSink.Contact(int channel, int rawQuality) { }

    void IEegSink.Motion(ReadOnlySpan<short> readings) { }
}
