using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>
/// Keeps one connection to the broker, for ever, and sends the bus's messages over it. Nothing is queued while it is
/// down. It can be started again after a stop, with the settings as they are then.
/// </summary>
internal sealed class MqttLink(
    Live<MqttSettings> settings,
    DeviceSettings device,
    MqttInbox inbox,
    MessageBus bus,
    HealthTracker health,
    TimeProvider clock,
    ILogger<MqttLink> log,
    EmbeddedBroker embeddedBroker
) : IHostedService, IDisposable
{
    public const int QueueMessages = 2048;
    public const string Part = "mqtt";

    /// <summary>This share of each wait is random, which keeps a fleet from returning all at once.</summary>
    private const double RandomShare = 0.2;

    private static readonly TimeSpan ShortestRetry = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SettledAfter = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ProofLasts = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan FarewellTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan FarewellTimeoutForAnOff = TimeSpan.FromSeconds(6);

    private readonly string _availabilityTopic = bus.Prefix + Topics.Availability;
    private readonly HealthTracker.Counter _drops = health.DropCounter(Part);
    private RepeatFilter _logged = new(clock);
    private string? _lastProblem;
    private long _provenTimestamp;
    private long _dropsMadeUpFor;
    private CancellationTokenSource? _stopping;
    private Task _running = Task.CompletedTask;

    private MqttSettings Settings { get; set; } = settings.Value;

    private BrokerConnector Connector { get; set; } = new(settings.Value, clock);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        Settings = settings.Value;
        Connector = new BrokerConnector(Settings, clock);
        _logged = new RepeatFilter(clock);
        _stopping?.Dispose();
        _stopping = new CancellationTokenSource();
        var stop = _stopping.Token;
        _running = Task.Run(() => RunAsync(stop), CancellationToken.None);
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        _stopping?.Cancel();
        await _running.WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose() => _stopping?.Cancel();

    private async Task RunAsync(CancellationToken stoppingToken)
    {
        var retryAfter = ShortestRetry;
        while (embeddedBroker.WhyAbsent is null)
        {
            var began = clock.GetTimestamp();
            try
            {
                var clientId = Settings.ClientId ?? $"edgeemo-{device.Id}-{device.Fingerprint}";
                using var client = await Connector.ConnectAsync(clientId, AddWill, stoppingToken);
                await ServeAsync(client, stoppingToken);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                ReportOutage(failure);
            }
            catch (Exception) when (stoppingToken.IsCancellationRequested)
            {
                return;
            }

            if (clock.GetElapsedTime(began) > SettledAfter)
            {
                retryAfter = ShortestRetry;
            }

            var share = 1 - (RandomShare * Random.Shared.NextDouble());
            await Task.Delay(retryAfter * share, clock, stoppingToken);
            retryAfter = retryAfter * 2 < LongestRetry ? retryAfter * 2 : LongestRetry;
        }

        health.Report(Part, embeddedBroker.WhyAbsent);
        bus.NoteConnectionAttempt(isConnected: false);
    }

    private void ReportOutage(Exception failure)
    {
        _lastProblem =
            failure is BrokerException
                ? failure.Message
                : $"Lost the broker at {Settings.Address}: {BrokerConnector.Describe(failure)}";
        health.Report(Part, $"{_lastProblem} Retrying.");
        health.LogIfBug(failure);
        bus.NoteConnectionAttempt(isConnected: false);
    }

    private void LogConnected()
    {
        if (_logged.IsNews($"connected after {_lastProblem}"))
        {
            var embedded = Settings.IsEmbedded ? " (embedded broker)" : "";
            log.LogInformation(
                "Publishing under {Prefix} on {Broker}{Embedded}.",
                bus.Prefix,
                Settings.Address,
                embedded
            );
        }
    }

    private void AddWill(MqttClientOptionsBuilder options) =>
        options
            .WithWillTopic(_availabilityTopic)
            .WithWillPayload(Topics.Offline)
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);

    private async Task ServeAsync(IMqttClient client, CancellationToken stop)
    {
        var dropped = new TaskCompletionSource<MqttClientDisconnectReason>(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        client.DisconnectedAsync += disconnection =>
        {
            dropped.TrySetResult(disconnection.Reason);
            return Task.CompletedTask;
        };
        health.Clear(Part);
        using var outbox = bus.Subscribe(Part, QueueMessages);
        await inbox.AttachAsync(client, Connector, stop);
        await AnnounceAsync(client, Topics.Online, stop);
        LogConnected();
        _dropsMadeUpFor = _drops.Count;
        bus.NoteConnectionAttempt(isConnected: true);

        // A stop does not cut off the message that is being sent, which may be a lamp's last "off".
        using var giveUp = new CancellationTokenSource(Timeout.InfiniteTimeSpan, clock);
        using var stopping = stop.Register(() =>
            giveUp.CancelAfter(bus.AwaitsReceipt ? FarewellTimeoutForAnOff : FarewellTimeout)
        );
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stop, giveUp.Token);
        var sending = SendAllAsync(client, outbox, waiting.Token, giveUp.Token);
        var first = await Task.WhenAny(sending, dropped.Task);
        if (first == dropped.Task)
        {
            await giveUp.CancelAsync();
        }

        await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (stop.IsCancellationRequested)
        {
            await SayFarewellAsync(client, outbox, giveUp.Token);
            return;
        }

        // If sending ended first, this throws its failure.
        await first;
        var reason = await dropped.Task;
        throw new IOException(
            reason == MqttClientDisconnectReason.SessionTakenOver
                ? "another client has connected with the same client id. Give each daemon its own device id."
                : "it closed the connection."
        );
    }

    /// <param name="stopWaiting">Ends it between two messages.</param>
    /// <param name="giveUp">Ends it at once.</param>
    private async Task SendAllAsync(
        IMqttClient client,
        MessageBus.Subscription outbox,
        CancellationToken stopWaiting,
        CancellationToken giveUp
    )
    {
        while (true)
        {
            var message = TryNext(outbox) ?? await outbox.NextAsync(stopWaiting);

            // A write to a dead link succeeds, and may be delivered minutes later. So the broker must have just
            // answered a ping. A state goes out every second, so this is also what notices a dead link.
            if (!Settings.IsEmbedded && clock.GetElapsedTime(_provenTimestamp) > ProofLasts)
            {
                await Connector.WithinDeadlineAsync(deadline => PingAsync(client, deadline), giveUp);
                _provenTimestamp = clock.GetTimestamp();
            }

            await SendAsync(client, message, giveUp);
        }
    }

    /// <summary>Once a backlog that cost messages is cleared, their senders may say again what still holds.</summary>
    private Message? TryNext(MessageBus.Subscription outbox)
    {
        var message = outbox.TryNext();
        if (message is not null || _drops.Count == _dropsMadeUpFor)
        {
            return message;
        }

        _dropsMadeUpFor = _drops.Count;
        bus.NoteRecovery();
        return outbox.TryNext();
    }

    private static async Task<bool> PingAsync(IMqttClient client, CancellationToken deadline)
    {
        await client.PingAsync(deadline);
        return true;
    }

    private async Task SendAsync(IMqttClient client, Message message, CancellationToken stop)
    {
        if (message.Delivery == Delivery.Fresh && clock.GetElapsedTime(message.Timestamp) > StaleAfter)
        {
            _drops.Add();
            return;
        }

        var packet = new MqttApplicationMessage
        {
            Topic = message.Topic,
            Payload = new(message.Payload),
            Retain = message.Delivery == Delivery.Retained,
            QualityOfServiceLevel =
                message.Delivery == Delivery.Event || message.OnReceipt is not null
                    ? MqttQualityOfServiceLevel.AtLeastOnce
                    : MqttQualityOfServiceLevel.AtMostOnce,
        };
        var result = await Connector.WithinDeadlineAsync(deadline => client.PublishAsync(packet, deadline), stop);
        var isUnheard = result.ReasonCode == MqttClientPublishReasonCode.NoMatchingSubscribers && !packet.Retain;
        if (result.IsSuccess && !isUnheard)
        {
            message.OnReceipt?.Invoke();
        }
    }

    private async Task AnnounceAsync(IMqttClient client, string availability, CancellationToken stop)
    {
        var result = await Connector.WithinDeadlineAsync(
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
                $"The broker at {Settings.Address} refused a message to {_availabilityTopic} ({result.ReasonCode}). "
                    + "Check its ACL."
            );
        }
    }

    /// <summary>
    /// An orderly disconnect discards the will, so <c>offline</c> is said by hand, after the outputs' last words.
    /// </summary>
    private async Task SayFarewellAsync(IMqttClient client, MessageBus.Subscription outbox, CancellationToken giveUp)
    {
        while (TryNext(outbox) is { } message)
        {
            await SendAsync(client, message, giveUp);
        }

        await AnnounceAsync(client, Topics.Offline, giveUp);
        await client.DisconnectAsync(cancellationToken: giveUp);
    }
}
