using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using MQTTnet;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>Tries another broker or login, and moves to it. The old one gets the farewell of a stop.</summary>
internal sealed class BrokerChanges(
    Live<MqttSettings> settings,
    EmbeddedBroker embedded,
    MqttLink link,
    TimeProvider clock
) : IFollowsSettings, ITriesSettings
{
    private bool _isMoving;

    public async Task ReleaseAsync(CheckedSettings next)
    {
        _isMoving = !next.Get<MqttSettings>().IsSameAs(settings.Value);
        if (_isMoving)
        {
            await link.StopAsync(CancellationToken.None);
            await embedded.StopAsync(CancellationToken.None);
        }
    }

    public async Task ResumeAsync()
    {
        if (_isMoving)
        {
            await embedded.StartAgainAsync();
            await link.StartAsync(CancellationToken.None);
        }
    }

    public Task<TryOutcome>? TryOut(string name, CheckedSettings candidate, CancellationToken stop)
    {
        if (name != "broker")
        {
            return null;
        }

        var broker = candidate.Get<MqttSettings>();
        return broker.IsEmbedded ? Task.FromResult(TryEmbedded(broker)) : TryLoginAsync(broker, stop);
    }

    private TryOutcome TryEmbedded(MqttSettings broker) =>
        embedded.WhyUnable(broker) is { } cause
            ? new TryOutcome(Worked: false, $"The embedded broker cannot run, because {cause}.")
            : new TryOutcome(Worked: true, $"The embedded broker can listen on {broker.Listen}.");

    private async Task<TryOutcome> TryLoginAsync(MqttSettings broker, CancellationToken stop)
    {
        try
        {
            // With the daemon's own id, the broker would close the daemon's connection.
            var clientId = $"edgeemo-try-{Random.Shared.GetHexString(8)}";
            var connector = new BrokerConnector(broker, clock);
            using var client = await connector.ConnectAsync(clientId, customise: null, stop);
            await client.TryDisconnectAsync();
            var login = broker.Username is null ? "with no login" : $"as {broker.Username}";
            return new TryOutcome(Worked: true, $"Connected to {broker.Address} {login}.");
        }
        catch (BrokerException failure)
        {
            return new TryOutcome(Worked: false, failure.Message);
        }
    }
}
