using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeEmo.Daemon.Web;

/// <summary>Hands Kestrel a socket that is already listening, with the first visitor that it accepted, and bounds each connection's buffers.</summary>
internal sealed class PageListener(Socket listening, Socket firstVisitor)
    : IConnectionListenerFactory,
        IConnectionListener
{
    private const int BufferBytes = 64 * 1024;
    private const int VanishedAfterMilliseconds = 30_000;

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
            (socket.NoDelay, socket.SendBufferSize) = (true, BufferBytes);
            if (OperatingSystem.IsLinux())
            {
                // TCP_USER_TIMEOUT: a phone that has left the network would otherwise hold its place for a quarter of an hour.
                socket.SetRawSocketOption(
                    optionLevel: 6,
                    optionName: 18,
                    BitConverter.GetBytes(VanishedAfterMilliseconds)
                );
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
            catch (Exception closed)
                when (closed
                        is ObjectDisposedException
                            or SocketException { SocketErrorCode: SocketError.OperationAborted }
                )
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

    public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
        (Interlocked.Exchange(ref _waiting, null) ?? await NextVisitorAsync(listening, cancellationToken))
            is { } visitor
            ? _connections.Create(visitor)
            : null;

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
