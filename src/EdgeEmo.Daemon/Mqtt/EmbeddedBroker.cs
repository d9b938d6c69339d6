using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Hosting;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>A broker inside the daemon, so that nothing else has to be installed.</summary>
internal sealed class EmbeddedBroker(MqttSettings settings) : IHostedService, IDisposable
{
    private MqttServer? _server;

    public async Task StartAsync(CancellationToken cancellationToken)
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
        _server = new MqttServerFactory().CreateMqttServer(options);
        _server.ValidatingConnectionAsync += Admit;
        try
        {
            await _server.StartAsync();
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

    public Task StopAsync(CancellationToken cancellationToken) =>
        _server is { IsStarted: true } ? _server.StopAsync() : Task.CompletedTask;

    public void Dispose() => _server?.Dispose();

    // The library can assign an id only over MQTT 5, and offers no public way to reach the packet.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs connection);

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
