using System.Net.Sockets;

namespace EdgeEmo.Devices.Network;

/// <summary>Waits for a source's own thread. Unlike an asynchronous read, they allocate nothing.</summary>
internal static class SocketWaits
{
    /// <summary>No datagram is longer, so a buffer of this size cuts none short.</summary>
    public const int DatagramBytes = 64 * 1024;

    /// <summary>How soon a waiting thread notices a stop or a silence.</summary>
    public static readonly TimeSpan Moment = TimeSpan.FromSeconds(0.1);

    /// <summary>Waits for at most a <see cref="Moment"/>.</summary>
    public static bool IsReady(this Socket socket, SelectMode mode, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        return socket.Poll(Moment, mode);
    }

    /// <summary>A machine that loses its power closes nothing. With this, the connection fails in 25 s.</summary>
    public static void NoticeDeadPeer(this Socket socket)
    {
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 10);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 5);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
    }
}
