using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv.Protocol;
using EdgeEmo.Devices.Emotiv.Usb;

namespace EdgeEmo.Devices.Emotiv;

/// <summary>The headset behind a USB dongle. It waits for whatever is missing, says what that is, and never gives up.</summary>
public sealed class DongleSource : IEegSource
{
    // Hot-plug events can come before the node is ready, with none after; so look again and again.
    internal static readonly TimeSpan SearchInterval = TimeSpan.FromSeconds(0.5);

    // A shorter pause is a gap in the same stream.
    internal static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan StopCheckInterval = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan FeatureInterval = TimeSpan.FromSeconds(2);

    private readonly string? _serial;
    private readonly bool? _isInsight;
    private readonly TimeProvider _time;
    private readonly IHidBus _bus;

    public DongleSource(DongleOptions options, TimeProvider time)
        : this(options, time, new HidSharpBus()) { }

    internal DongleSource(DongleOptions options, TimeProvider time, IHidBus bus) =>
        (_serial, _isInsight, _time, _bus) = (options.TrimmedSerial, options.IsInsight, time, bus);

    /// <summary>Sees the dongle's own side of things, for diagnosis.</summary>
    public IDongleObserver? Observer { get; init; }

    public string Kind => "dongle";

    public bool IsLive => true;

    public void Run(IEegSink sink, CancellationToken stop)
    {
        var status = new StatusBoard(sink);
        while (!stop.IsCancellationRequested)
        {
            if (TryOpen(status) is var (link, serial))
            {
                using (link)
                {
                    var decoder = new ReportDecoder(sink, status, _isInsight);
                    ReadUntilUnplugged(link, serial, decoder, status, stop);
                }
            }

            Task.Delay(SearchInterval, _time, stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
                .GetAwaiter()
                .GetResult();
        }
    }

    private (IHidLink Link, string? Serial)? TryOpen(StatusBoard status)
    {
        if (_bus is HidSharpBus && !OperatingSystem.IsLinux())
        {
            status.Fault(Connection.NoDongle, DongleMessages.NotLinux);
            return null;
        }

        var all = _bus.List();
        var dongles = all.Where(found => !found.IsChargingCable)
            .OrderBy(found => found.Serial is null)
            .ThenBy(found => found.Serial, StringComparer.Ordinal)
            .ToList();
        var wanted = dongles.FindAll(found =>
            _serial is null || found.Serial is null || _serial.Equals(found.Serial, StringComparison.OrdinalIgnoreCase)
        );
        var fault = (
            Connection: Connection.NoDongle,
            Message: all.Count == 0 ? DongleMessages.NoDongle
            : dongles.Count == 0 ? DongleMessages.OnlyCable
            : wanted.Count == 0 ? DongleMessages.OtherSerial(_serial!, dongles.Select(found => found.Serial))
            : DongleMessages.Unusable(wanted[0].Node, "it has no EEG interface")
        );
        foreach (var candidate in wanted)
        {
            try
            {
                if (_bus.Open(candidate) is { } link)
                {
                    Observer?.Opened(candidate.Node, candidate.Serial);
                    return (link, candidate.Serial ?? _serial);
                }
            }
            catch (UnauthorizedAccessException)
            {
                fault = (Connection.NoPermission, DongleMessages.NoPermission(candidate.Node));
            }
            catch (IOException error)
            {
                fault = (Connection.NoDongle, DongleMessages.Unusable(candidate.Node, error.Message.TrimEnd('.')));
            }
        }

        status.Fault(fault.Connection, fault.Message);
        return null;
    }

    private void ReadUntilUnplugged(
        IHidLink link,
        string? serial,
        ReportDecoder decoder,
        StatusBoard status,
        CancellationToken stop
    )
    {
        Span<byte> buffer = stackalloc byte[2 * Report.Length];
        var opened = _time.GetTimestamp();
        var (lastReport, nextFeature, isSilent) = (TimeSpan.Zero, TimeSpan.Zero, false);
        FeatureReport? feature = null;
        decoder.UseKeys(ReportKey.FromSerial(serial), feature);
        while (!stop.IsCancellationRequested)
        {
            int length;
            try
            {
                length = link.Read(buffer, StopCheckInterval);
            }
            catch (IOException)
            {
                status.Fault(Connection.NoDongle, DongleMessages.NoDongle);
                return;
            }

            var now = _time.GetElapsedTime(opened);
            if (!isSilent && now - lastReport >= Silence)
            {
                // With a report in hand it was this process that slept, and the headset may never have been off.
                if (length == 0)
                {
                    status.Fault(Connection.HeadsetOff, DongleMessages.HeadsetOff);
                }

                decoder.Reset();
                (isSilent, nextFeature) = (true, now);
            }

            if (!Report.TryFrom(buffer[..length], out var report))
            {
                continue;
            }

            // Only once data flows does the feature report describe this headset.
            if (!decoder.IsStreaming && now >= nextFeature)
            {
                var answer = buffer[..link.ReadFeatureReport(buffer[..(FeatureReport.Length + 1)])];
                Observer?.FeatureReportRead(answer);
                if (FeatureReport.Parse(answer) is var latest && latest != feature)
                {
                    decoder.UseKeys(ReportKey.FromSerial(serial), feature = latest);
                }

                // A dongle that does not answer makes the kernel wait for seconds, which is no silence of the headset's.
                now = _time.GetElapsedTime(opened);
                nextFeature = now + FeatureInterval;
            }

            (lastReport, isSilent) = (now, false);
            Observer?.ReportRead(report);
            decoder.Add(report, now.TotalSeconds);
        }
    }
}
