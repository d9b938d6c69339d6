using System.Net;
using System.Net.Sockets;

namespace EdgeEmo.Testing;

public static class Loopback
{
    // Below the kernel's own range, so that no outgoing connection takes a port before its server starts.
    private const int FirstPort = 10_000;
    private const int PortCount = 22_000;

    private static int s_lastOffset = Random.Shared.Next(PortCount);

    /// <summary>Such as <c>127.0.0.1:12345</c>.</summary>
    public static string FreeAddress() => $"127.0.0.1:{FreePort()}";

    public static int FreePort()
    {
        while (true)
        {
            var offset = Interlocked.Increment(ref s_lastOffset);
            var port = FirstPort + (offset % PortCount);
            if (IsFree(port))
            {
                return port;
            }
        }
    }

    // Bound but never listening: a child that is forked meanwhile would keep a listener's port until it has started.
    private static bool IsFree(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
