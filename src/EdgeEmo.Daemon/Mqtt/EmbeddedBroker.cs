using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>A broker inside the daemon, so that nothing else has to be installed. Idle with an outside one.</summary>
internal sealed class EmbeddedBroker(Live<MqttSettings> settings, HouseBroker house, MessageBus bus, TimeProvider clock)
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

    private MqttSettings Settings => settings.Value;

    public Task StartAsync(CancellationToken cancellationToken) => OpenAsync(mayFail: !Settings.IsFromThePage);

    /// <summary>After a stop, with the settings as they are now.</summary>
    public Task StartAgainAsync()
    {
        _server?.Dispose();
        _server = null;
        WhyAbsent = null;
        return OpenAsync(mayFail: false);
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

    /// <summary>Null where it runs, or could.</summary>
    public string? WhyUnable(MqttSettings wanted)
    {
        if (Settings.IsEmbedded && WhyAbsent is null)
        {
            return null;
        }

        if (house.IsService && house.Wants(wanted.Port))
        {
            return NeededByMosquitto(wanted.Port);
        }

        try
        {
            using var listener = new TcpListener(wanted.Listen!);
            listener.Start();
            return null;
        }
        catch (SocketException failure)
        {
            return CauseOf(failure, wanted.Listen!);
        }
    }

    public void Dispose()
    {
        _houseWatch?.Dispose();
        _server?.Dispose();
    }

    private static string NeededByMosquitto(int port) => $"this machine's Mosquitto needs port {port}";

    private static string CauseOf(SocketException failure, IPEndPoint listen) =>
        failure.SocketErrorCode == SocketError.AddressAlreadyInUse
            ? $"another program holds {listen}"
            : $"{listen} cannot be listened on ({failure.Message})";

    /// <param name="mayFail">Whether an address that cannot be had may end the daemon.</param>
    private async Task OpenAsync(bool mayFail)
    {
        if (!Settings.IsEmbedded)
        {
            return;
        }

        if (house.IsService && house.Wants(Settings.Port))
        {
            await StepAsideForMosquittoAsync();
            return;
        }

        await ListenAsync(mayFail);
        _houseWatch = house.IsService ? house.WatchForEnabling(OnMosquittoEnabled) : null;
    }

    private void OnMosquittoEnabled()
    {
        if (WhyAbsent is null && house.Wants(Settings.Port))
        {
            _steppingAside = StepAsideForMosquittoAsync();
        }
    }

    private Task StepAsideForMosquittoAsync()
    {
        WhyAbsent = Absence(NeededByMosquitto(Settings.Port));
        return _server?.StopAsync() ?? Task.CompletedTask;
    }

    private string Absence(string cause) =>
        $"Nothing is published, because {cause}. To use the broker there, set mqtt.broker = \"{Settings.Address}\" "
        + "in the page's Settings. Or set that, or move mqtt.listen, in config.toml and restart the service.";

    private async Task ListenAsync(bool mayFail)
    {
        var listen = Settings.Listen!;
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
            when (!mayFail || (house.IsService && failure.SocketErrorCode == SocketError.AddressAlreadyInUse))
        {
            WhyAbsent = Absence(CauseOf(failure, listen));
        }
        catch (SocketException failure)
        {
            throw new BrokerException(
                $"The embedded broker cannot listen on {listen}: {failure.Message}. "
                    + $"If a broker already runs there, use it with --mqtt {Settings.Address} "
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
        if (Settings.Password is null)
        {
            return true;
        }

        var password = Encoding.UTF8.GetBytes(Settings.Password);
        return connection.UserName == Settings.Username
            && CryptographicOperations.FixedTimeEquals(connection.RawPassword, password);
    }
}
