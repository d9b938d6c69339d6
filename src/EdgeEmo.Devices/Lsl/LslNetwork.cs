using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace EdgeEmo.Devices.Lsl;

/// <summary>Where streams are looked for and offered. Only IPv4 is used.</summary>
/// <param name="LeavesMachine">False keeps every socket on loopback.</param>
/// <param name="Port">Where queries go. Streams take the ports after it.</param>
internal sealed record LslNetwork(bool LeavesMachine = false, int Port = LslNetwork.StandardPort)
{
    public const int StandardPort = 16571;
    public const int StreamPortCount = 32;

    /// <summary>The multicast groups that liblsl uses unless it is told otherwise.</summary>
    public static IReadOnlyList<IPAddress> Groups { get; } =
    [IPAddress.Parse("224.0.0.183"), IPAddress.Parse("239.255.172.215")];

    /// <summary>Machines that are asked one by one, for networks that pass no multicast.</summary>
    public IReadOnlyList<IPAddress> Peers { get; init; } = [];

    public IPAddress LocalAddress => LeavesMachine ? IPAddress.Any : IPAddress.Loopback;

    public IEnumerable<int> StreamPorts => Enumerable.Range(Port + 1, StreamPortCount);

    /// <summary>An address of each interface that may be used for multicast now.</summary>
    public IEnumerable<IPAddress> Interfaces()
    {
        return (LeavesMachine ? Adapters() : [])
            .Where(adapter => adapter.SupportsMulticast)
            .Select(adapter =>
                adapter
                    .GetIPProperties()
                    .UnicastAddresses.Select(unicast => unicast.Address)
                    .FirstOrDefault(address => address.AddressFamily == AddressFamily.InterNetwork)
            )
            .OfType<IPAddress>();
    }

    /// <summary>A socket on the first free port of the range, which firewalls know; failing that, on any.</summary>
    public Socket OpenStreamPort(ProtocolType protocol)
    {
        foreach (var port in StreamPorts)
        {
            try
            {
                return Open(protocol, port);
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another stream has it.
            }
        }

        return Open(protocol, port: 0);
    }

    /// <param name="port">0 is any.</param>
    /// <param name="isShared">Other programs may listen on the same port.</param>
    public Socket Open(ProtocolType protocol, int port, bool isShared = false)
    {
        var type = protocol == ProtocolType.Tcp ? SocketType.Stream : SocketType.Dgram;
        var socket = new Socket(AddressFamily.InterNetwork, type, protocol);
        try
        {
            if (isShared)
            {
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            }

            socket.Bind(new IPEndPoint(LocalAddress, port));
            if (protocol == ProtocolType.Tcp)
            {
                socket.Listen();
            }

            return socket;
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }
    }

    private static NetworkInterface[] Adapters()
    {
        try
        {
            return NetworkInterface.GetAllNetworkInterfaces();
        }
        catch (NetworkInformationException)
        {
            // Broadcast and peers still work.
            return [];
        }
    }
}
