using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>A broker inside the daemon, so that nothing else has to be installed.</summary>
internal sealed class EmbeddedBroker(MqttSettings settings, HouseBroker house, MessageBus bus, TimeProvider clock)
    : IHostedService,
        IDisposable
{
    private static readonly TimeSpan FlushTimeout = TimeSpan.FromSeconds(1);

    private MqttServer? _server;
    private IDisposable? _houseWatch;
    private Task _steppingAside = Task.CompletedTask;

    /// <summary>
    /// Why the service runs without a broker. It does not try again, or it would take the port whenever its holder
    /// restarts. Nor does it publish to that holder, which its owner never chose.
    /// </summary>
    public string? WhyAbsent { get; private set; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (!house.IsService)
        {
            await ListenAsync();
            return;
        }

        if (house.Wants(settings.Port))
        {
            await StepAsideForMosquittoAsync();
            return;
        }

        await ListenAsync();
        _houseWatch = house.WatchForEnabling(OnMosquittoEnabled);
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        _houseWatch?.Dispose();
        await _steppingAside;
        if (WhyAbsent is null && _server is { IsStarted: true })
        {
            await _server.FlushAsync(FlushTimeout, clock);
            await _server.StopAsync();
        }
    }

    public void Dispose()
    {
        _houseWatch?.Dispose();
        _server?.Dispose();
    }

    private void OnMosquittoEnabled()
    {
        if (WhyAbsent is null && house.Wants(settings.Port))
        {
            _steppingAside = StepAsideForMosquittoAsync();
        }
    }

    private Task StepAsideForMosquittoAsync()
    {
        WhyAbsent = Absence($"this machine's Mosquitto needs port {settings.Port}");
        return _server?.StopAsync() ?? Task.CompletedTask;
    }

    private string Absence(string cause) =>
        $"Nothing is published, because {cause}. In config.toml, set mqtt.broker = \"{settings.Address}\" to use "
        + "the broker there, or move mqtt.listen. Then restart the service.";

    private async Task ListenAsync()
    {
        var listen = settings.Listen!;
        var isV6 = listen.AddressFamily == AddressFamily.InterNetworkV6;
        var options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointPort(listen.Port)
            .WithDefaultEndpointBoundIPAddress(isV6 ? IPAddress.None : listen.Address)
            .WithDefaultEndpointBoundIPV6Address(isV6 ? listen.Address : IPAddress.None)
            .WithMaxPendingMessagesPerClient(MqttLink.QueueMessages)
            .Build();
        options.KeepAliveOptions.MonitorInterval = TimeSpan.FromSeconds(5);

        // The library would reset each connection on closing it, which discards what is still on its way.
        options.DefaultEndpointOptions.LingerState = new LingerOption(enable: false, seconds: 0);
        _server = new MqttServerFactory().CreateMqttServer(options, [new BoundedListener()]);
        _server.ValidatingConnectionAsync += Admit;
        _server.ClientSubscribedTopicAsync += OnSubscribed;
        try
        {
            await _server.StartAsync();
        }
        catch (SocketException failure)
            when (house.IsService && failure.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            WhyAbsent = Absence($"another program holds {listen}");
        }
        catch (SocketException failure)
        {
            throw new BrokerException(
                $"The embedded broker cannot listen on {listen}: {failure.Message}. "
                    + $"If a broker already runs there, use it with --mqtt {settings.Address} "
                    + "(mqtt.broker in config.toml); otherwise choose another address with mqtt.listen."
            );
        }
    }

    // The library can assign an id only over MQTT 5, and offers no public way to reach the packet.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs connection);

    private Task OnSubscribed(ClientSubscribedTopicEventArgs subscription)
    {
        var filter = subscription.TopicFilter.Topic;
        bus.NoteClientSubscription(topic =>
            MqttTopicFilterComparer.Compare(topic, filter) == MqttTopicFilterCompareResult.IsMatch
        );
        return Task.CompletedTask;
    }

    private Task Admit(ValidatingConnectionEventArgs connection)
    {
        // mosquitto_sub and Paho leave their id for the broker to choose, and the library would turn them away.
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            var id = $"anonymous-{Random.Shared.GetHexString(12)}";
            connection.AssignedClientIdentifier = id;
            PacketOf(connection).ClientId = id;
        }

        if (!MayLogIn(connection))
        {
            connection.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
        }

        return Task.CompletedTask;
    }

    private bool MayLogIn(ValidatingConnectionEventArgs connection)
    {
        if (settings.Password is null)
        {
            return true;
        }

        var password = Encoding.UTF8.GetBytes(settings.Password);
        return connection.UserName == settings.Username
            && CryptographicOperations.FixedTimeEquals(connection.RawPassword, password);
    }
}
