using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Osc;

/// <summary>Where to listen for OSC, and what its messages do not say.</summary>
/// <param name="Channels">Names for the values of a message, in place of a Muse's.</param>
internal sealed record OscOptions(
    IPEndPoint Listen,
    IReadOnlyList<string>? Channels = null,
    double RateHz = MindMonitor.UsualRateHz
);

/// <summary>EEG from a phone. While one machine sends, no other is heard: it would be another head.</summary>
/// <param name="onDrop">Called for each packet that is malformed, oversized, a stranger's or part of a flood.</param>
internal sealed class OscSource(OscOptions options, TimeProvider clock, Action onDrop) : IEegSource
{
    public const string Name = "osc";
    public const string NoPort = "no_port";

    /// <summary>Wi-Fi delivers in bursts, and the kernel counts about a kilobyte for each packet.</summary>
    private const int QueueBytes = 1024 * 1024;

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    /// <summary>Raised on the source's thread when one of the app's marker buttons is pressed.</summary>
    public event Action<string>? Marked;

    public string Kind => Name;

    public bool IsLive => true;

    public void Run(IEegSink sink, CancellationToken stop)
    {
        var delivery = new LiveDelivery(sink, clock, onDrop);
        var app = new MindMonitor(options, delivery, clock, onDrop, text => Marked?.Invoke(text));
        try
        {
            while (true)
            {
                Listen(app, delivery, stop);
                Task.Delay(RetryPause, clock, stop).GetAwaiter().GetResult();
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The only way out.
        }
    }

    /// <summary>Without the port, which a sender may change with each packet.</summary>
    private static Span<byte> MachineOf(SocketAddress address) =>
        address.Family == AddressFamily.InterNetwork ? address.Buffer.Span[4..8] : address.Buffer.Span[8..24];

    private void Listen(MindMonitor app, LiveDelivery delivery, CancellationToken stop)
    {
        try
        {
            using var socket = new Socket(options.Listen.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.ReceiveBufferSize = QueueBytes;
            socket.Bind(options.Listen);
            var reach = IPAddress.IsLoopback(options.Listen.Address)
                ? $" A phone cannot reach this address: listen on osc://0.0.0.0:{options.Listen.Port}."
                : "";
            delivery.Explain(
                LiveDelivery.NoStream,
                $"No EEG arrives as OSC on {options.Listen}. In Mind Monitor, set the OSC target to this machine "
                    + $"and port {options.Listen.Port}, and start streaming.{reach}"
            );
            Receive(socket, app, delivery, stop);
        }
        catch (SocketException failure)
        {
            delivery.Explain(
                NoPort,
                $"Cannot listen for OSC on {options.Listen}: {failure.Message}. Choose another address in source.from."
            );
        }
    }

    private void Receive(Socket socket, MindMonitor app, LiveDelivery delivery, CancellationToken stop)
    {
        var packet = new byte[SocketWaits.DatagramBytes];
        var sender = new SocketAddress(socket.AddressFamily);
        var streamer = new SocketAddress(socket.AddressFamily);
        while (true)
        {
            if (socket.IsReady(SelectMode.SelectRead, stop))
            {
                var length = socket.ReceiveFrom(packet, SocketFlags.None, sender);
                if (!delivery.IsStreaming)
                {
                    MachineOf(sender).CopyTo(MachineOf(streamer));
                }

                var isStranger = !MachineOf(sender).SequenceEqual(MachineOf(streamer));
                if (isStranger || !OscPacket.TryRead(packet.AsSpan(0, length), app))
                {
                    onDrop();
                }
            }

            if (delivery.IsStreaming && delivery.Quiet >= LiveDelivery.Silence)
            {
                delivery.Explain(null, "The EEG by OSC has stopped. Check the headband, the app and the Wi-Fi.");
            }
        }
    }
}
