using System.Text.Json.Nodes;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Topics;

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
            var hasNewConnection =
                status.Connection != _published.Connection
                || status.Message != _published.Message
                || status.Model != _published.Model;
            if (hasNewConnection)
            {
                Log(status);
            }

            if (UpdateLoss(status) || hasNewConnection || HasNewReadings(status))
            {
                Publish(status);
            }
        }
    }

    private bool HasNewReadings(in HeadsetStatus status)
    {
        var (contact, publishedContact) = (status.Contact, _published.Contact);
        return status.BatteryRaw != _published.BatteryRaw
            || status.BatteryPercent != _published.BatteryPercent
            || status.Format != _published.Format
            || !((ReadOnlySpan<ContactGrade>)contact).SequenceEqual(publishedContact);
    }

    private bool UpdateLoss(in HeadsetStatus status)
    {
        var lost = status.LostSamples - _windowStart.LostSamples;
        var total = lost + status.ReceivedSamples - _windowStart.ReceivedSamples;
        if (status.Format is null || Math.Abs(total) < LossWindowSeconds * status.Format.RateHz)
        {
            return false;
        }

        var before = _lossPercent;
        (_lossPercent, _windowStart) = (Math.Round(100.0 * Math.Max(lost, 0) / Math.Abs(total), 1), status);
        return _lossPercent != before || status.LostSamples != _published.LostSamples;
    }

    private void Publish(in HeadsetStatus status)
    {
        _published = status;
        var grades = status.Contact;
        var contact = new JsonObject();
        foreach (var (channel, name) in (status.Format?.Montage.Names ?? []).Index())
        {
            contact[name] = grades[channel] == ContactGrade.Unknown ? null : Json.NameOf(grades[channel]);
        }

        bus.Publish(
            "headset",
            new JsonObject
            {
                ["connected"] = status.Connection == Connection.Streaming,
                ["connection"] = Json.NameOf(status.Connection),
                ["message"] = status.Message,
                ["model"] = status.Model,
                ["experimental"] = status.IsExperimental,
                ["rate_hz"] = status.Format?.RateHz,
                ["battery"] = status.BatteryPercent,
                ["battery_raw"] = status.BatteryRaw,
                ["contact"] = contact,
                ["loss_percent"] = _lossPercent,
                ["lost_samples"] = status.LostSamples,
                ["repeated_reports"] = status.RepeatedReports,
            },
            Delivery.Retained
        );
    }

    private void Log(in HeadsetStatus status)
    {
        var line =
            status.Connection == Connection.Streaming
                ? $"Receiving EEG{(status.Model is null ? "" : $" ({status.Model})")}: {status.Format?.Montage.Count} electrodes at {status.Format?.RateHz} Hz."
                    + (status.IsExperimental ? " Support for this model is experimental." : "")
                : status.Message ?? "No EEG is arriving.";
        if (_logged.IsNews($"{_published.Connection}>{line}"))
        {
            log.Log(
                status.Connection is Connection.Streaming or Connection.HeadsetOff
                    ? LogLevel.Information
                    : LogLevel.Warning,
                "{Status}",
                line
            );
        }
    }
}
