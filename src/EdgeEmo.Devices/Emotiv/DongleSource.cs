using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Emotiv.Protocol;
using EdgeEmo.Devices.Emotiv.Usb;

namespace EdgeEmo.Devices.Emotiv;

/// <summary>
/// The headset behind a USB dongle. It waits for whatever is missing, says what that is, and never gives up.
/// </summary>
public sealed class DongleSource : IEegSource
{
    // Hot-plug events can come before the node is ready, with none after; so look again and again.
    internal static readonly TimeSpan SearchInterval = TimeSpan.FromSeconds(0.5);

    // A shorter pause is a gap in the same stream.
    internal static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan StopCheckInterval = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan FeatureInterval = TimeSpan.FromSeconds(2);

    private readonly string? _serial;
    private readonly bool? _isInsight;
    private readonly TimeProvider _time;
    private readonly IHidBus _bus;

    public DongleSource(DongleOptions options, TimeProvider time)
        : this(options, time, new HidSharpBus()) { }

    internal DongleSource(DongleOptions options, TimeProvider time, IHidBus bus)
    {
        _serial = options.TrimmedSerial;
        _isInsight = options.IsInsight;
        _time = time;
        _bus = bus;
    }

    /// <summary>Sees the dongle's own side of things, for diagnosis.</summary>
    public IDongleObserver? Observer { get; init; }

    public string Kind => "dongle";

    public bool IsLive => true;

    public void Run(IEegSink sink, CancellationToken stop)
    {
        var status = new StatusReporter(sink);
        while (!stop.IsCancellationRequested)
        {
            if (TryOpen(status) is { } opened)
            {
                using (opened.Link)
                {
                    var decoder = new ReportDecoder(sink, status, _isInsight);
                    ReadUntilUnplugged(opened.Link, opened.Serial, decoder, status, stop);
                }
            }

            Task.Delay(SearchInterval, _time, stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
                .GetAwaiter()
                .GetResult();
        }
    }

    private (IHidLink Link, string? Serial)? TryOpen(StatusReporter status)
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
        var wanted = dongles.FindAll(IsWanted);
        var fault = (Connection: Connection.NoDongle, Message: WhyNoneOpens(all, dongles, wanted));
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

    private bool IsWanted(HidInterface found) =>
        _serial is null || found.Serial is null || _serial.Equals(found.Serial, StringComparison.OrdinalIgnoreCase);

    /// <summary>What to say if no interface opens and none gives an error.</summary>
    private string WhyNoneOpens(IReadOnlyList<HidInterface> all, List<HidInterface> dongles, List<HidInterface> wanted)
    {
        if (all.Count == 0)
        {
            return DongleMessages.NoDongle;
        }

        if (dongles.Count == 0)
        {
            return DongleMessages.OnlyCable;
        }

        return wanted.Count == 0
            ? DongleMessages.OtherSerial(_serial!, dongles.Select(found => found.Serial))
            : DongleMessages.Unusable(wanted[0].Node, "it has no EEG interface");
    }

    private void ReadUntilUnplugged(
        IHidLink link,
        string? serial,
        ReportDecoder decoder,
        StatusReporter status,
        CancellationToken stop
    )
    {
        Span<byte> buffer = stackalloc byte[2 * Report.Length];
        var opened = _time.GetTimestamp();
        var lastReport = TimeSpan.Zero;
        var nextFeature = TimeSpan.Zero;
        var isSilent = false;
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
                isSilent = true;
                nextFeature = now;
            }

            if (!Report.TryFrom(buffer[..length], out var report))
            {
                continue;
            }

            // Only once data flows does the feature report describe this headset.
            if (!decoder.IsStreaming && now >= nextFeature)
            {
                var latest = ReadFeatureReport(link, buffer);
                if (latest != feature)
                {
                    feature = latest;
                    decoder.UseKeys(ReportKey.FromSerial(serial), feature);
                }

                // A dongle that does not answer makes the kernel wait for seconds,
                // which is no silence of the headset's.
                now = _time.GetElapsedTime(opened);
                nextFeature = now + FeatureInterval;
            }

            lastReport = now;
            isSilent = false;
            Observer?.ReportRead(report);
            decoder.Add(report, now.TotalSeconds);
        }
    }

    private FeatureReport? ReadFeatureReport(IHidLink link, Span<byte> buffer)
    {
        var length = link.ReadFeatureReport(buffer[..(FeatureReport.Length + 1)]);
        Observer?.FeatureReportRead(buffer[..length]);
        return FeatureReport.Parse(buffer[..length]);
    }
}
