using System.Text;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>A terminal's connection to a running daemon, through its broker.</summary>
internal sealed class DaemonClient : IDisposable
{
    private static readonly TimeSpan DiscoveryTime = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan SilenceTimeout = TimeSpan.FromSeconds(15);

    private readonly IMqttClient _client;
    private readonly TimeProvider _clock = TimeProvider.System;
    private readonly Channel<MqttApplicationMessage> _messages = Channel.CreateBounded<MqttApplicationMessage>(
        new BoundedChannelOptions(4096) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    /// <summary>Progress that arrived while a reply was awaited.</summary>
    private (string Topic, string Payload)? _skippedProgress;
    private string _prefix = "";

    private DaemonClient(IMqttClient client)
    {
        _client = client;
        client.ApplicationMessageReceivedAsync += received =>
            Task.FromResult(_messages.Writer.TryWrite(received.ApplicationMessage));
        client.DisconnectedAsync += _ => Task.FromResult(_messages.Writer.TryComplete());
    }

    /// <summary>With no device id in the configuration, finds the one daemon that is online.</summary>
    public static async Task<DaemonClient> ConnectAsync(ConfigTable config, CancellationToken stop)
    {
        var settings = MqttSettings.Read(config.Table("mqtt"));
        var device = config.Parsed("device", name => Names.Check(name, "The device"));
        var connector = new BrokerConnector(settings, TimeProvider.System);
        var daemon = new DaemonClient(
            await connector.ConnectAsync($"edgeemo-cli-{Random.Shared.GetHexString(8)}", null, stop)
        );
        try
        {
            await daemon._client.SubscribeAsync(
                $"{MessageBus.Root}/{device ?? "+"}/availability",
                cancellationToken: stop
            );
            daemon._prefix = $"{MessageBus.Root}/{await daemon.FindOnlineAsync(device, settings.Address, stop)}/";
            await daemon._client.SubscribeAsync(daemon._prefix + "#", cancellationToken: stop);
            return daemon;
        }
        catch
        {
            daemon.Dispose();
            throw;
        }
    }

    /// <summary>The next message under the daemon's topics. Throws if the daemon goes away.</summary>
    public async Task<(string Topic, string Payload)> NextAsync(CancellationToken stop)
    {
        if (_skippedProgress is { } progress)
        {
            _skippedProgress = null;
            return progress;
        }

        return await ReceiveAsync(stop);
    }

    /// <summary>Gives the reply's data; an error reply becomes an <see cref="InputException"/>.</summary>
    public async Task<JsonNode> RequestAsync(string action, JsonObject fields, CancellationToken stop)
    {
        var transaction = Random.Shared.GetHexString(8);
        fields[Request.TransactionField] = transaction;
        await _client.PublishBinaryAsync(
            $"{_prefix}request/{action}",
            Json.Bytes(fields),
            MqttQualityOfServiceLevel.AtLeastOnce,
            cancellationToken: stop
        );

        // Only training takes long. Any other silence means that the broker's ACL dropped the request.
        using var deadline = new CancellationTokenSource(
            action == "train" ? TimeSpan.FromMinutes(30) : TimeSpan.FromMinutes(1),
            _clock
        );
        while (!deadline.IsCancellationRequested)
        {
            var (topic, payload) = await ReceiveAsync(stop);
            if (topic == "calibration")
            {
                _skippedProgress = (topic, payload);
            }
            else if (
                topic == $"response/{action}"
                && JsonNode.Parse(payload) is { } reply
                && $"{reply[Request.TransactionField]}" == transaction
            )
            {
                return reply["data"] ?? throw new InputException((string?)reply["error"] ?? payload);
            }
        }

        throw new BrokerException(
            $"The daemon did not answer. Check that the broker lets this login publish to {_prefix}request/{action}."
        );
    }

    public void Dispose() => _client.Dispose();

    private async Task<(string Topic, string Payload)> ReceiveAsync(CancellationToken stop)
    {
        while (true)
        {
            var message = await ReadAsync(SilenceTimeout, stop)
                ?? throw new BrokerException($"The daemon has said nothing for {SilenceTimeout.TotalSeconds} s.");
            if (message.Topic.StartsWith(_prefix, StringComparison.Ordinal) && !message.Payload.IsEmpty)
            {
                var (topic, payload) = (message.Topic[_prefix.Length..], Encoding.UTF8.GetString(message.Payload));
                return (topic, payload) == ("availability", "offline")
                    ? throw new BrokerException("The daemon has gone offline.")
                    : (topic, payload);
            }
        }
    }

    private async Task<string> FindOnlineAsync(string? device, string broker, CancellationToken stop)
    {
        var online = new SortedSet<string>();
        while (await ReadAsync(online.Count == 0 ? BrokerConnector.AnswerTimeout : DiscoveryTime, stop) is { } message)
        {
            if (
                message.ConvertPayloadToString() == "online"
                && online.Add(message.Topic.Split('/')[1])
                && device is not null
            )
            {
                break;
            }
        }

        return online.Count switch
        {
            0 => throw new BrokerException(
                $"No daemon{(device is null ? "" : $" called '{device}'")} is online at {broker}. Start one with: edgeemo run"
            ),
            1 => online.Min!,
            _ => throw new InputException(
                $"Several daemons are online: {string.Join(", ", online)}. Choose one with --device."
            ),
        };
    }

    private async Task<MqttApplicationMessage?> ReadAsync(TimeSpan timeout, CancellationToken stop)
    {
        using var deadline = new CancellationTokenSource(timeout, _clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, stop);
        try
        {
            return await _messages.Reader.ReadAsync(either.Token);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return null;
        }
        catch (ChannelClosedException)
        {
            throw new BrokerException("The broker has closed the connection.");
        }
    }
}
