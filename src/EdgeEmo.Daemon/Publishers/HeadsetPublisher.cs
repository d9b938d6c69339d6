using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Publishers;

/// <summary>The <c>headset</c> topic, and a log line when the connection changes.</summary>
internal sealed class HeadsetPublisher(
    HeadsetFeed headset,
    MessageBus bus,
    TimeProvider clock,
    ILogger<HeadsetPublisher> log
) : BackgroundService
{
    private const int LossWindowSeconds = 10;

    private readonly RepeatFilter _logged = new(clock);
    private HeadsetStatus _windowStart;
    private HeadsetStatus _published;
    private double _lossPercent;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Publish(headset.Latest);
        while (true)
        {
            var status = await headset.Updates.ReadAsync(stoppingToken);
            var hasNewConnection = HasNewConnection(status);
            if (hasNewConnection)
            {
                Log(status);
            }

            var hasNewLoss = UpdateLoss(status);
            if (hasNewLoss || hasNewConnection || HasNewReadings(status))
            {
                Publish(status);
            }
        }
    }

    private static Dictionary<string, Contact?> ContactOf(in HeadsetStatus status)
    {
        var grades = status.Contact;
        var contact = new Dictionary<string, Contact?>();
        foreach (var (channel, name) in (status.Format?.Montage.Names ?? []).Index())
        {
            contact[name] = grades[channel] switch
            {
                ContactGrade.None => Contact.None,
                ContactGrade.Bad => Contact.Bad,
                ContactGrade.Poor => Contact.Poor,
                ContactGrade.Good => Contact.Good,
                _ => null,
            };
        }

        return contact;
    }

    private static string Describe(in HeadsetStatus status)
    {
        if (status.Connection != Connection.Streaming)
        {
            return status.Message ?? "No EEG is arriving.";
        }

        var model = status.Model is null ? "" : $" ({status.Model})";
        var caution = status.IsExperimental ? " Support for this model is experimental." : "";
        var format = status.Format;
        return $"Receiving EEG{model}: {format?.Montage.Count} electrodes at {format?.RateHz} Hz.{caution}";
    }

    private bool HasNewConnection(in HeadsetStatus status) =>
        status.Connection != _published.Connection
        || status.OwnConnection != _published.OwnConnection
        || status.Message != _published.Message
        || status.Model != _published.Model;

    private bool HasNewReadings(in HeadsetStatus status)
    {
        var contact = status.Contact;
        var publishedContact = _published.Contact;
        return status.BatteryRaw != _published.BatteryRaw
            || status.BatteryPercent != _published.BatteryPercent
            || status.Format != _published.Format
            || !((ReadOnlySpan<ContactGrade>)contact).SequenceEqual(publishedContact);
    }

    /// <summary>Closes the window of loss if it is full. True when there is then something new to say.</summary>
    private bool UpdateLoss(in HeadsetStatus status)
    {
        // The totals start again when the source does, so these differences can be negative.
        var lost = status.LostSamples - _windowStart.LostSamples;
        var total = Math.Abs(lost + status.ReceivedSamples - _windowStart.ReceivedSamples);
        if (status.Format is null || total < LossWindowSeconds * status.Format.RateHz)
        {
            return false;
        }

        var before = _lossPercent;
        _lossPercent = Math.Round(100.0 * Math.Max(lost, 0) / total, 1);
        _windowStart = status;
        return _lossPercent != before || status.LostSamples != _published.LostSamples;
    }

    private void Publish(in HeadsetStatus status)
    {
        _published = status;
        var message = new HeadsetMessage(
            Connected: status.Connection == Connection.Streaming,
            Connection: status.OwnConnection ?? Wire.NameOf(status.Connection),
            status.Message,
            status.Model,
            status.IsExperimental,
            status.Format?.RateHz,
            status.BatteryPercent,
            status.BatteryRaw,
            ContactOf(status),
            _lossPercent,
            status.LostSamples,
            status.RepeatedReports
        );
        bus.Publish(Topics.Headset, message);
    }

    private void Log(in HeadsetStatus status)
    {
        var line = Describe(status);
        if (_logged.IsNews($"{_published.Connection}>{line}"))
        {
            var isOrdinary = status.Connection is Connection.Streaming or Connection.HeadsetOff;
            log.Log(isOrdinary ? LogLevel.Information : LogLevel.Warning, "{Status}", line);
        }
    }
}
