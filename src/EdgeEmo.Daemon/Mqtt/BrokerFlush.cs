using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>
/// The library's stop discards what it has queued, such as <c>offline</c> and a lamp's last "off". So a marker goes
/// to the end of each client's queue. When its turn comes, all before it has been written. It is never sent itself.
/// </summary>
internal static class BrokerFlush
{
    private const string MarkerTopic = "$edgeemo/flushed";

    /// <summary>Some clients drop what they have received but not yet handled when the connection closes.</summary>
    private static readonly TimeSpan HandlingTime = TimeSpan.FromMilliseconds(100);

    public static async Task FlushAsync(this MqttServer server, TimeSpan patience, TimeProvider clock)
    {
        var flushes = new ConcurrentDictionary<string, TaskCompletionSource>();
        TaskCompletionSource FlushOf(string clientId) =>
            flushes.GetOrAdd(clientId, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));

        server.InterceptingOutboundPacketAsync += outbound =>
        {
            if (outbound.Packet is MqttPublishPacket { Topic: MarkerTopic })
            {
                outbound.ProcessPacket = false;
                FlushOf(outbound.ClientId).TrySetResult();
            }

            return Task.CompletedTask;
        };
        server.ClientDisconnectedAsync += gone =>
        {
            FlushOf(gone.ClientId).TrySetResult();
            return Task.CompletedTask;
        };

        var waits = new List<Task>();
        foreach (var client in await server.GetClientsAsync())
        {
            if (client.Session.TryEnqueueApplicationMessage(new MqttApplicationMessage { Topic = MarkerTopic }, out _))
            {
                waits.Add(FlushOf(client.Id).Task);
            }
        }

        await Task.WhenAll(waits).WaitAsync(patience, clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (waits.Count > 0)
        {
            // This is the clients' time, not the daemon's.
            await Task.Delay(HandlingTime, TimeProvider.System);
        }
    }
}
