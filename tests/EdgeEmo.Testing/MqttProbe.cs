using System.Text;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeEmo.Testing;

/// <summary>A client that keeps every message on the broker, in order.</summary>
public sealed class MqttProbe : IDisposable
{
    private readonly List<Heard> _heard = [];
    private readonly Changes _changes = new();
    private IMqttClient? _client;

    /// <summary>A position to pass as <c>since</c>, to look only at what comes from now on.</summary>
    public int Now
    {
        get
        {
            lock (_heard)
            {
                return _heard.Count;
            }
        }
    }

    /// <summary>Whether all that was heard must fit the schema. An earlier release lacks keys that it has.</summary>
    public bool ChecksSchema { get; set; } = true;

    public static async Task<MqttProbe> ConnectAsync(
        int port,
        Action<MqttClientOptionsBuilder>? customise = null,
        string filter = "#"
    )
    {
        var probe = new MqttProbe();
        await probe.JoinAsync(port, customise, filter);
        return probe;
    }

    /// <summary>Connects, in place of any earlier connection. What was heard stays.</summary>
    public async Task JoinAsync(int port, Action<MqttClientOptionsBuilder>? customise = null, string filter = "#")
    {
        _client?.Dispose();
        _client = new MqttClientFactory().CreateMqttClient();
        _client.ApplicationMessageReceivedAsync += Keep;
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", port)
            .WithKeepAlivePeriod(TimeSpan.FromHours(1))
            .WithTimeout(Wait.Deadline);
        customise?.Invoke(options);
        var login = await _client.ConnectAsync(options.Build());
        if (login.ResultCode != MqttClientConnectResultCode.Success)
        {
            _client.Dispose();
            throw new UnauthorizedAccessException($"The broker refused the probe: {login.ResultCode}");
        }

        // In one step, the embedded broker could lose a message between listing the retained ones and subscribing.
        await SubscribeAsync(filter, MqttRetainHandling.DoNotSendOnSubscribe);
        await SubscribeAsync(filter, MqttRetainHandling.SendAtSubscribe);
    }

    public IReadOnlyList<Heard> All(int since = 0)
    {
        lock (_heard)
        {
            return _heard[since..];
        }
    }

    public IReadOnlyList<Heard> On(string topic, int since = 0) =>
        [.. All(since).Where(message => message.Topic == topic)];

    public Heard? Last(string topic)
    {
        lock (_heard)
        {
            return _heard.FindLast(message => message.Topic == topic);
        }
    }

    /// <summary>The first matching message at or after <paramref name="since"/>, once it is there.</summary>
    public async Task<Heard> WaitForAsync(string topic, Func<Heard, bool>? matches = null, int since = 0)
    {
        var search = new Search(this, topic, matches, since);
        await WaitUntilAsync(search.TryFind, search.Describe);
        return search.Found!;
    }

    /// <summary>Checks again after each message.</summary>
    public Task WaitUntilAsync(Func<bool> isMet, Func<string> describe) => _changes.WaitUntilAsync(isMet, describe);

    public Task PublishAsync(string topic, string payload, bool retain = false) =>
        PublishAsync(topic, Encoding.UTF8.GetBytes(payload), retain);

    public Task PublishAsync(string topic, byte[] payload, bool retain = false) =>
        _client!.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);

    public void Dispose()
    {
        _client?.Dispose();
        foreach (var message in ChecksSchema ? All() : [])
        {
            MessageCheck.Inspect(message);
        }
    }

    private async Task SubscribeAsync(string filter, MqttRetainHandling retained)
    {
        var options = new MqttClientSubscribeOptionsBuilder().WithTopicFilter(
            filter,
            retainAsPublished: true,
            retainHandling: retained
        );
        await _client!.SubscribeAsync(options.Build());
    }

    private Task Keep(MqttApplicationMessageReceivedEventArgs received)
    {
        var message = received.ApplicationMessage;
        var text = Encoding.UTF8.GetString(message.Payload);
        lock (_heard)
        {
            _heard.Add(new Heard(message.Topic, text, message.Retain, DateTimeOffset.UtcNow));
        }

        _changes.Announce();
        return Task.CompletedTask;
    }

    /// <summary>Looks for one message, and at each message only once.</summary>
    internal sealed class Search(MqttProbe probe, string topic, Func<Heard, bool>? matches, int since)
    {
        private int _position = since;

        public Heard? Found { get; private set; }

        public bool TryFind()
        {
            var fresh = probe.All(_position);
            _position += fresh.Count;
            Found = fresh.FirstOrDefault(message => message.Topic == topic && (matches is null || matches(message)));
            return Found is not null;
        }

        public string Describe() =>
            $"a matching message on {topic}; the last there was: {probe.Last(topic)?.Text ?? "none"}";
    }
}
