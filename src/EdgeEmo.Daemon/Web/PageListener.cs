using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// Hands Kestrel a socket that is already listening, with the first visitor that it accepted, and bounds each
/// connection's buffers.
/// </summary>
internal sealed class PageListener(Socket listening, Socket firstVisitor)
    : IConnectionListenerFactory,
        IConnectionListener
{
    private const int BufferBytes = 64 * 1024;
    private const int VanishedAfterMilliseconds = 30_000;

    // Linux's IPPROTO_TCP and TCP_USER_TIMEOUT.
    private const int TcpLevel = 6;
    private const int UserTimeoutOption = 18;

    private readonly SocketConnectionContextFactory _connections = new(
        new SocketConnectionFactoryOptions
        {
            IOQueueCount = 0,
            MaxReadBufferSize = BufferBytes,
            MaxWriteBufferSize = BufferBytes,
        },
        NullLogger.Instance
    );

    private Socket? _waiting = firstVisitor;

    public EndPoint EndPoint { get; } = listening.LocalEndPoint!;

    public static Socket Open(IPEndPoint address)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            if (address.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            // Accepted sockets inherit these.
            socket.NoDelay = true;
            socket.SendBufferSize = BufferBytes;
            if (OperatingSystem.IsLinux())
            {
                // A phone that has left the network would otherwise hold its place for a quarter of an hour.
                var timeout = BitConverter.GetBytes(VanishedAfterMilliseconds);
                socket.SetRawSocketOption(TcpLevel, UserTimeoutOption, timeout);
            }

            socket.Bind(address);
            socket.Listen(backlog: 128);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Null once the socket is closed.</summary>
    public static async Task<Socket?> NextVisitorAsync(Socket listening, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                return await listening.AcceptAsync(stop);
            }
            catch (ObjectDisposedException)
            {
                return null;
            }
            catch (SocketException failure) when (failure.SocketErrorCode == SocketError.OperationAborted)
            {
                return null;
            }
            catch (SocketException failure)
                when (failure.SocketErrorCode is SocketError.ConnectionReset or SocketError.ConnectionAborted)
            {
                // The visitor left while it waited.
            }
        }
    }

    public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
        new(this);

    public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default)
    {
        var visitor = Interlocked.Exchange(ref _waiting, null);
        visitor ??= await NextVisitorAsync(listening, cancellationToken);
        return visitor is null ? null : _connections.Create(visitor);
    }

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default)
    {
        listening.Dispose();
        return ValueTask.CompletedTask;
    }

    public ValueTask DisposeAsync()
    {
        _connections.Dispose();
        return ValueTask.CompletedTask;
    }
}
