using System.Text;
using System.Text.Json.Nodes;
using MQTTnet;
using MQTTnet.Protocol;

namespace EdgeEmo.Testing;

/// <param name="IsRetained">Whether it was published with the retain flag.</param>
public sealed record Heard(string Topic, string Text, bool IsRetained, DateTimeOffset At)
{
    public JsonNode Json => JsonNode.Parse(Text)!;
}

/// <summary>A client that keeps every message on the broker, in order.</summary>
public sealed class MqttProbe : IDisposable
{
    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly List<Heard> _heard = [];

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

    public static async Task<MqttProbe> ConnectAsync(
        int port,
        Action<MqttClientOptionsBuilder>? customise = null,
        string filter = "#"
    )
    {
        var probe = new MqttProbe();
        probe._client.ApplicationMessageReceivedAsync += probe.Keep;
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", port)
            .WithKeepAlivePeriod(TimeSpan.FromHours(1))
            .WithTimeout(Wait.Deadline);
        customise?.Invoke(options);
        if (
            (await probe._client.ConnectAsync(options.Build())).ResultCode
            is var result
                and not MqttClientConnectResultCode.Success
        )
        {
            probe.Dispose();
            throw new UnauthorizedAccessException($"The broker refused the probe: {result}");
        }

        await probe._client.SubscribeAsync(
            new MqttClientSubscribeOptionsBuilder().WithTopicFilter(filter, retainAsPublished: true).Build()
        );
        return probe;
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

    /// <summary>The first matching message at or after <paramref name="since"/>, once it is there.</summary>
    public async Task<Heard> WaitForAsync(string topic, Func<Heard, bool>? matches = null, int since = 0)
    {
        Heard? found = null;
        await Wait.UntilAsync(
            () =>
            {
                var fresh = All(since);
                since += fresh.Count;
                return (
                    found = fresh.FirstOrDefault(message => message.Topic == topic && matches?.Invoke(message) != false)
                )
                    is not null;
            },
            () =>
                $"a matching message on {topic}; the last there was: {(On(topic) is [.., var last] ? last.Text : "none")}"
        );
        return found!;
    }

    public Task PublishAsync(string topic, string payload, bool retain = false) =>
        PublishAsync(topic, Encoding.UTF8.GetBytes(payload), retain);

    public Task PublishAsync(string topic, byte[] payload, bool retain = false) =>
        _client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);

    public void Dispose() => _client.Dispose();

    private Task Keep(MqttApplicationMessageReceivedEventArgs received)
    {
        var message = received.ApplicationMessage;
        lock (_heard)
        {
            _heard.Add(
                new Heard(
                    message.Topic,
                    Encoding.UTF8.GetString(message.Payload),
                    message.Retain,
                    DateTimeOffset.UtcNow
                )
            );
        }

        return Task.CompletedTask;
    }
}
