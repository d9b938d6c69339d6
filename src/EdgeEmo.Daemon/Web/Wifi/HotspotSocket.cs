using System.Net.Sockets;
using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Web.Wifi;

/// <summary>
/// The daemon's only way to the hotspot's service. On each connection it sends nothing, to ask for the status, or a
/// network to join. The answer is the status as JSON, or else the sentence of a refusal.
/// </summary>
internal sealed record HotspotSocket(string Path = "/run/edgeemo-hotspot/socket")
{
    private const int MaxBytes = 64 * 1024;

    public async Task<string> AskAsync(byte[] request, CancellationToken stop)
    {
        using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await socket.ConnectAsync(new UnixDomainSocketEndPoint(Path), stop);
        await using var stream = new NetworkStream(socket);
        await SendAllAsync(stream, request, stop);
        return Encoding.UTF8.GetString(await ReceiveAllAsync(stream, stop));
    }

    public static async Task SendAllAsync(NetworkStream stream, byte[] message, CancellationToken stop)
    {
        await stream.WriteAsync(message, stop);
        stream.Socket.Shutdown(SocketShutdown.Send);
    }

    public static async Task<byte[]> ReceiveAllAsync(NetworkStream stream, CancellationToken stop)
    {
        var buffer = new byte[MaxBytes + 1];
        var length = await stream.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, stop);
        return length <= MaxBytes
            ? buffer[..length]
            : throw new InputException($"The message is longer than the limit of {MaxBytes} bytes.");
    }
}
