using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>
/// Connects over TCP or TLS. The library's own factory can also use WebSockets, which would put a whole HTTP client
/// into the program and into its memory.
/// </summary>
internal sealed class TcpAdapterFactory : IMqttClientAdapterFactory
{
    public static MqttClient CreateClient() => new(new TcpAdapterFactory(), MqttNetNullLogger.Instance);

    public IMqttChannelAdapter CreateClientAdapter(
        MqttClientOptions options,
        MqttPacketInspector packetInspector,
        IMqttNetLogger logger
    )
    {
        var buffer = new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax);
        var formatter = new MqttPacketFormatterAdapter(options.ProtocolVersion, buffer);

        // MQTT 3.1.1 cannot tell a broker our limit. Hanging up would not do, as a retained message comes again.
        var channel = new BoundedChannel(new MqttTcpChannel(options), BrokerConnector.MaxPacketBytes, cutsShort: true);

        // A packet is one write, so that a stop cannot come between its header and its payload.
        return new MqttChannelAdapter(channel, formatter, logger) { AllowPacketFragmentation = false };
    }
}
