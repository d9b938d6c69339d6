using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Daemon.Mqtt;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeEmo.Cli;

/// <param name="Subtopic">What follows <c>edgeemo/&lt;device&gt;/</c>.</param>
internal sealed record DaemonMessage(string Subtopic, byte[] Payload)
{
    public string Text => Encoding.UTF8.GetString(Payload);

    /// <summary>Null for a message of another topic.</summary>
    public TMessage? As<TMessage>(Topic<TMessage> topic)
        where TMessage : class => Subtopic == topic.Name ? Wire.Read<TMessage>(Payload) : null;
}

/// <summary>A terminal's connection to a running daemon, through its broker.</summary>
internal sealed class DaemonClient : IDisposable
{
    private const int QueueMessages = 4096;

    /// <summary>How long after the first daemon a second one may still turn up.</summary>
    private static readonly TimeSpan DiscoveryTime = TimeSpan.FromSeconds(0.5);

    private static readonly TimeSpan SilenceTimeout = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan ReplyTimeout = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan TrainingTimeout = TimeSpan.FromMinutes(30);

    private readonly IMqttClient _client;
    private readonly TimeProvider _clock;
    private readonly Channel<MqttApplicationMessage> _messages;

    /// <summary>Progress that arrived while a reply was awaited.</summary>
    private DaemonMessage? _skippedProgress;

    private string _prefix = "";
    private long _droppedMessages;

    private DaemonClient(IMqttClient client, TimeProvider clock)
    {
        _client = client;
        _clock = clock;
        _messages = Channel.CreateBounded<MqttApplicationMessage>(
            new BoundedChannelOptions(QueueMessages) { FullMode = BoundedChannelFullMode.DropOldest },
            _ => Interlocked.Increment(ref _droppedMessages)
        );
        client.ApplicationMessageReceivedAsync += received =>
        {
            _messages.Writer.TryWrite(received.ApplicationMessage);
            return Task.CompletedTask;
        };
        client.DisconnectedAsync += _ =>
        {
            _messages.Writer.TryComplete();
            return Task.CompletedTask;
        };
    }

    /// <summary>With no device id in the configuration, finds the one daemon that is online.</summary>
    public static async Task<DaemonClient> ConnectAsync(ConfigTable config, TimeProvider clock, CancellationToken stop)
    {
        var settings = DaemonFolder.BrokerOf(config);
        var device = DeviceSettings.ChosenId(config);
        var clientId = $"edgeemo-cli-{Random.Shared.GetHexString(8)}";
        var client = await LogInAsync();
        var daemon = new DaemonClient(client, clock);
        try
        {
            await client.SubscribeAsync(Topics.PrefixOf(device ?? "+") + Topics.Availability, cancellationToken: stop);
            daemon._prefix = Topics.PrefixOf(await daemon.FindOnlineAsync(device, settings.Address, stop));
            await client.SubscribeAsync(daemon._prefix + "#", cancellationToken: stop);
            return daemon;
        }
        catch
        {
            daemon.Dispose();
            throw;
        }

        async Task<IMqttClient> LogInAsync()
        {
            try
            {
                return await new BrokerConnector(settings, clock).ConnectAsync(clientId, null, stop);
            }
            catch (BrokerException failure) when (DaemonFolder.MayHideBroker(config))
            {
                throw new BrokerException($"{failure.Message} If the page has set the broker or its login, use sudo.");
            }
        }
    }

    /// <summary>The next message under the daemon's topics. Throws if the daemon goes away.</summary>
    public async Task<DaemonMessage> NextAsync(CancellationToken stop)
    {
        var message = _skippedProgress ?? await ReceiveAsync(stop);
        _skippedProgress = null;
        var dropped = Interlocked.Exchange(ref _droppedMessages, 0);
        if (dropped > 0)
        {
            CommandRunner.Warn($"{dropped} messages were dropped, because the output was not read in time.");
        }

        return message;
    }

    /// <summary>A refusal becomes an <see cref="InputException"/>.</summary>
    public async Task<TReply> RequestAsync<TRequest, TReply>(
        DaemonAction<TRequest, TReply> action,
        TRequest request,
        CancellationToken stop
    )
        where TRequest : class, IRequest<TRequest>
        where TReply : class
    {
        var data = await SendAsync(action.Name, JsonElement.Parse(Wire.Bytes(request)), stop);
        return Wire.Read<TReply>(data.Utf8);
    }

    /// <summary>Sends any JSON object to any action, and leaves it to the daemon to judge them.</summary>
    public async Task<RawJson> SendAsync(string action, JsonElement fields, CancellationToken stop)
    {
        var transaction = Random.Shared.GetHexString(8);
        var requestTopic = _prefix + Topics.RequestOf(action);
        await _client.PublishBinaryAsync(
            requestTopic,
            WithTransaction(fields, transaction),
            MqttQualityOfServiceLevel.AtLeastOnce,
            cancellationToken: stop
        );

        // Only training takes long. Any other silence means that the broker's ACL dropped the request.
        using var deadline = new CancellationTokenSource(
            action == Actions.Train.Name ? TrainingTimeout : ReplyTimeout,
            _clock
        );
        while (!deadline.IsCancellationRequested)
        {
            var message = await ReceiveAsync(stop);
            if (message.Subtopic == Topics.Calibration.Name)
            {
                _skippedProgress = message;
            }
            else if (message.Subtopic == Topics.ResponseOf(action))
            {
                var response = Wire.Read<Response>(message.Payload);
                if (response.Transaction?.ToString() == $"\"{transaction}\"")
                {
                    return response.Data ?? throw new InputException(response.Error ?? message.Text);
                }
            }
        }

        throw new BrokerException(
            $"The daemon did not answer. Check that the broker lets this login publish to {requestTopic}."
        );
    }

    public void Dispose() => _client.Dispose();

    private static byte[] WithTransaction(JsonElement fields, string transaction)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, Wire.WriterOptions);
        writer.WriteStartObject();
        foreach (var field in fields.EnumerateObject().Where(field => field.Name != Transaction.Field))
        {
            field.WriteTo(writer);
        }

        writer.WriteString(Transaction.Field, transaction);
        writer.WriteEndObject();
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    private async Task<DaemonMessage> ReceiveAsync(CancellationToken stop)
    {
        while (true)
        {
            var heard = await ReadAsync(SilenceTimeout, stop)
                ?? throw new BrokerException($"The daemon has said nothing for {SilenceTimeout.TotalSeconds} s.");
            if (!heard.Topic.StartsWith(_prefix, StringComparison.Ordinal) || heard.Payload.IsEmpty)
            {
                continue;
            }

            var message = new DaemonMessage(heard.Topic[_prefix.Length..], heard.Payload.ToArray());
            if (message is { Subtopic: Topics.Availability, Text: Topics.Offline })
            {
                throw new BrokerException("The daemon has gone offline.");
            }

            return message;
        }
    }

    private async Task<string> FindOnlineAsync(string? device, string broker, CancellationToken stop)
    {
        var online = new SortedSet<string>();
        var timeout = BrokerConnector.AnswerTimeout;
        while (await ReadAsync(timeout, stop) is { } message)
        {
            if (message.ConvertPayloadToString() != Topics.Online)
            {
                continue;
            }

            if (device is not null)
            {
                return device;
            }

            online.Add(message.Topic.Split('/')[1]);
            timeout = DiscoveryTime;
        }

        if (online.Count > 1)
        {
            throw new InputException(
                $"Several daemons are online: {string.Join(", ", online)}. Choose one with --device."
            );
        }

        var called = device is null ? "" : $" called '{device}'";
        return online.Min
            ?? throw new BrokerException($"No daemon{called} is online at {broker}. Start one with: edgeemo run");
    }

    /// <summary>Null when the time is up.</summary>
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
