using System.Runtime.CompilerServices;
using EdgeEmo.Core.Methods;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Server;
using MQTTnet.Server.Internal.Adapter;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>The embedded broker's listener, which hangs up on a packet that this machine has no memory for.</summary>
internal sealed class BoundedListener : IMqttServerAdapter
{
    /// <summary>The library copies a message several times, and training may be running beside it.</summary>
    private const int PacketsInRoom = 16;

    private readonly MqttTcpServerAdapter _tcp = new();

    public Func<IMqttChannelAdapter, Task> ClientHandler { get; set; } = _ => Task.CompletedTask;

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        var mostBytes = (int)Math.Min(int.MaxValue, TrainingMemory.OfThisProcess.RoomBytes / PacketsInRoom);
        _tcp.ClientHandler = client =>
        {
            ref var channel = ref ChannelOf((MqttChannelAdapter)client);
            channel = new BoundedChannel(channel, mostBytes, cutsShort: false);
            return ClientHandler(client);
        };
        return _tcp.StartAsync(options, logger);
    }

    public Task StopAsync() => _tcp.StopAsync();

    public void Dispose() => _tcp.Dispose();

    // The library has no limit on a packet's size, and offers no public way to reach an accepted connection.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_channel")]
    private static extern ref IMqttChannel ChannelOf(MqttChannelAdapter adapter);
}
