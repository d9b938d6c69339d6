using System.Buffers;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>What arrives from the broker: requests, and the topics that parts of the daemon listen to.</summary>
internal sealed class MqttInbox(RequestRouter router, MessageBus bus, HealthTracker health, TimeProvider clock)
{
    private const string Part = "subscriptions";
    private const int MaxActionLength = 1024;

    private readonly string _requestPrefix = bus.Prefix + Topics.RequestOf(action: "");
    private readonly HealthTracker.Counter _drops = health.DropCounter("requests");

    /// <summary>Even refusals are limited, or a flood of requests would push states out of the queue.</summary>
    private readonly RateLimit _refusals = new(10 * Limits.RequestsPerSecond, clock);

    private Action<string>? _followListeners;

    public async Task AttachAsync(IMqttClient client, BrokerConnector connector, CancellationToken stop)
    {
        client.ApplicationMessageReceivedAsync += OnMessage;
        bus.ListenersChanged -= _followListeners;
        _followListeners = topic => _ = FollowListenersAsync(client, topic);
        bus.ListenersChanged += _followListeners;

        // MQTT 5 can also show that a request was published retained while we are connected.
        var keepsRetainFlag = client.Options.ProtocolVersion == MqttProtocolVersion.V500;
        var options = new MqttClientSubscribeOptionsBuilder().WithTopicFilter(
            _requestPrefix + "#",
            MqttQualityOfServiceLevel.AtLeastOnce,
            retainAsPublished: keepsRetainFlag
        );
        foreach (var topic in bus.Listeners.Select(listener => listener.Topic).Distinct())
        {
            options.WithTopicFilter(topic);
        }

        var result = await connector.WithinDeadlineAsync(
            deadline => client.SubscribeAsync(options.Build(), deadline),
            stop
        );
        var refused = result.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2);
        if (refused is null)
        {
            health.Clear(Part);
            return;
        }

        health.Report(
            Part,
            $"The broker refused the subscription to {refused.TopicFilter.Topic} ({refused.ResultCode}). Check its ACL."
        );
    }

    /// <summary>
    /// A broker drops the connection over a topic that is too long or has characters that it forbids.
    /// </summary>
    private static bool FitsInTopic(string action) =>
        action.Length <= MaxActionLength && !action.Any(letter => letter is '+' or '#' || char.IsControl(letter));

    private async Task FollowListenersAsync(IMqttClient client, string topic)
    {
        try
        {
            var isWanted = bus.Listeners.Any(listener => listener.Topic == topic);
            await (isWanted ? (Task)client.SubscribeAsync(topic) : client.UnsubscribeAsync(topic));
        }
        catch (Exception lost)
            when (lost is ObjectDisposedException or OperationCanceledException or MqttCommunicationException)
        {
            // The next connection subscribes to all that is wanted then.
        }
    }

    private Task OnMessage(MqttApplicationMessageReceivedEventArgs received)
    {
        var message = received.ApplicationMessage;
        if (!message.Topic.StartsWith(_requestPrefix, StringComparison.Ordinal))
        {
            foreach (var listener in bus.Listeners.Where(listener => listener.Topic == message.Topic))
            {
                listener.Handle(message.Payload.ToArray(), message.Retain);
            }
        }
        else if (!message.Retain && !message.Payload.IsEmpty)
        {
            // A retained request would run again on every connection, and an empty one is how such a one is cleared.
            var action = message.Topic[_requestPrefix.Length..];
            _ = AnswerAsync(action, message.Payload.ToArray());
        }

        return Task.CompletedTask;
    }

    private async Task AnswerAsync(string action, byte[] payload)
    {
        var response = await router.HandleAsync(action, payload);
        var isAnswered = FitsInTopic(action);
        if (isAnswered && response.IsThrottled)
        {
            isAnswered = _refusals.TryTake();
        }

        if (!isAnswered)
        {
            _drops.Add();
            return;
        }

        var delivery = response.IsThrottled ? Delivery.Fresh : Delivery.Event;
        bus.Publish(Topics.ResponseOf(action), Wire.Bytes(response), delivery);
    }
}
