using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>Keeps one connection to the broker, for ever, and sends the bus's messages over it. Nothing is queued while it is down.</summary>
internal sealed class MqttLink(
    MqttSettings settings,
    DeviceSettings device,
    BrokerConnector connector,
    MqttInbox inbox,
    MessageBus bus,
    HealthTracker health,
    TimeProvider clock,
    ILogger<MqttLink> log
) : BackgroundService
{
    public const int QueueMessages = 2048;

    private const string Part = "mqtt";

    private static readonly TimeSpan ShortestRetry = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SettledAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ProofLasts = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan FarewellTimeout = TimeSpan.FromSeconds(2);

    private readonly string _availabilityTopic = bus.Prefix + "availability";
    private readonly HealthTracker.Counter _drops = health.DropCounter(Part);
    private readonly RepeatFilter _logged = new(clock);
    private string? _lastProblem;
    private long _provenTimestamp;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var retryAfter = ShortestRetry;
        while (true)
        {
            var began = clock.GetTimestamp();
            try
            {
                using var client = await connector.ConnectAsync(
                    settings.ClientId ?? $"edgeemo-{device.Id}-{device.Fingerprint}",
                    AddWill,
                    stoppingToken
                );
                await ServeAsync(client, stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                _lastProblem =
                    failure is BrokerException
                        ? failure.Message
                        : $"Lost the broker at {settings.Address}: {BrokerConnector.Describe(failure)}";
                health.Report(Part, $"{_lastProblem} Retrying.");
                bus.NoteConnectionAttempt(isConnected: false);
            }
            catch (Exception) when (stoppingToken.IsCancellationRequested)
            {
                return;
            }

            // The random share keeps a fleet from returning all at once.
            retryAfter = clock.GetElapsedTime(began) > SettledAfter ? ShortestRetry : retryAfter;
            await Task.Delay(retryAfter * (0.8 + (0.2 * Random.Shared.NextDouble())), clock, stoppingToken);
            retryAfter = retryAfter * 2 < LongestRetry ? retryAfter * 2 : LongestRetry;
        }
    }

    private void AddWill(MqttClientOptionsBuilder options) =>
        options
            .WithWillTopic(_availabilityTopic)
            .WithWillPayload("offline")
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);

    private async Task ServeAsync(IMqttClient client, CancellationToken stop)
    {
        var dropped = new TaskCompletionSource<MqttClientDisconnectReason>(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        client.DisconnectedAsync += disconnection => Task.FromResult(dropped.TrySetResult(disconnection.Reason));
        health.Clear(Part);
        using var outbox = bus.Subscribe(Part, QueueMessages);
        await inbox.AttachAsync(client, stop);
        await AnnounceAsync(client, "online", stop);
        if (_logged.IsNews($"connected after {_lastProblem}"))
        {
            log.LogInformation(
                "Publishing under {Prefix} on {Broker}{Embedded}.",
                bus.Prefix,
                settings.Address,
                settings.Listen is null ? "" : " (embedded broker)"
            );
        }

        bus.NoteConnectionAttempt(isConnected: true);

        using var session = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var sending = SendAllAsync(client, outbox, session.Token);
        var first = await Task.WhenAny(sending, dropped.Task);
        await session.CancelAsync();
        await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (stop.IsCancellationRequested)
        {
            await SayFarewellAsync(client, outbox);
            return;
        }

        await first;
        throw new IOException(
            await dropped.Task == MqttClientDisconnectReason.SessionTakenOver
                ? "another client has connected with the same client id. Give each daemon its own device id."
                : "it closed the connection."
        );
    }

    private async Task SendAllAsync(IMqttClient client, MessageBus.Subscription outbox, CancellationToken stop)
    {
        while (true)
        {
            var message = await outbox.NextAsync(stop);

            // A write to a dead link succeeds, and may be delivered minutes later. So the broker must have just answered a ping.
            // A state goes out every second, so this is also what notices a dead link.
            if (settings.Listen is null && clock.GetElapsedTime(_provenTimestamp) > ProofLasts)
            {
                await connector.WithinDeadlineAsync(deadline => PingAsync(client, deadline), stop);
                _provenTimestamp = clock.GetTimestamp();
            }

            await SendAsync(client, message, stop);
        }
    }

    private static async Task<bool> PingAsync(IMqttClient client, CancellationToken deadline)
    {
        await client.PingAsync(deadline);
        return true;
    }

    private Task SendAsync(IMqttClient client, Message message, CancellationToken stop)
    {
        if (message.Delivery == Delivery.Fresh && clock.GetElapsedTime(message.Timestamp) > StaleAfter)
        {
            _drops.Add();
            return Task.CompletedTask;
        }

        var packet = new MqttApplicationMessage
        {
            Topic = message.Topic,
            Payload = new(message.Payload),
            Retain = message.Delivery == Delivery.Retained,
            QualityOfServiceLevel =
                message.Delivery == Delivery.Event
                    ? MqttQualityOfServiceLevel.AtLeastOnce
                    : MqttQualityOfServiceLevel.AtMostOnce,
        };
        return connector.WithinDeadlineAsync(deadline => client.PublishAsync(packet, deadline), stop);
    }

    private async Task AnnounceAsync(IMqttClient client, string availability, CancellationToken stop)
    {
        var result = await connector.WithinDeadlineAsync(
            deadline =>
                client.PublishStringAsync(
                    _availabilityTopic,
                    availability,
                    MqttQualityOfServiceLevel.AtLeastOnce,
                    retain: true,
                    deadline
                ),
            stop
        );
        if (!result.IsSuccess)
        {
            throw new BrokerException(
                $"The broker at {settings.Address} refused a message to {_availabilityTopic} ({result.ReasonCode}). Check its ACL."
            );
        }
    }

    /// <summary>An orderly disconnect discards the will, so <c>offline</c> is said by hand, after the outputs' last words.</summary>
    private async Task SayFarewellAsync(IMqttClient client, MessageBus.Subscription outbox)
    {
        using var deadline = new CancellationTokenSource(FarewellTimeout, clock);
        while (outbox.TryNext() is { } message)
        {
            await SendAsync(client, message, deadline.Token);
        }

        await AnnounceAsync(client, "offline", deadline.Token);
        await client.DisconnectAsync(cancellationToken: deadline.Token);
    }
}
