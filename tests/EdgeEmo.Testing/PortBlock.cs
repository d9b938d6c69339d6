using System.Net;
using System.Net.Sockets;

namespace EdgeEmo.Testing;

/// <summary>
/// Loopback ports for one test's LSL or OSC, so that it meets neither another test's streams nor the machine's real
/// ones. The first is for UDP alone: a listener on its TCP twin claims the block.
/// </summary>
public sealed class PortBlock : IDisposable
{
    // Above the kernel's own range.
    private const int FirstPort = 61_000;
    private const int PortsInBlock = 40;
    private const int Blocks = 110;

    private readonly TcpListener _claim = Claim();

    public int Port => ((IPEndPoint)_claim.LocalEndpoint).Port;

    public IPEndPoint Address => new(IPAddress.Loopback, Port);

    /// <summary>Sends a datagram to <see cref="Port"/>, from a loopback address.</summary>
    public void Send(byte[] datagram, string from = "127.0.0.1")
    {
        using var sender = new UdpClient(new IPEndPoint(IPAddress.Parse(from), 0));
        sender.Send(datagram, Address);
    }

    public void Dispose() => _claim.Dispose();

    private static TcpListener Claim()
    {
        for (var attempt = 1; ; attempt++)
        {
            var claim = new TcpListener(IPAddress.Loopback, FirstPort + (PortsInBlock * Random.Shared.Next(Blocks)));
            try
            {
                claim.Start();
                return claim;
            }
            catch (SocketException) when (attempt < Blocks)
            {
                claim.Dispose();
            }
        }
    }
}
