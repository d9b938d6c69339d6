using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Inlets;

/// <summary>A stream that has answered a query, and the address that it answered from.</summary>
internal sealed record FoundStream(LslInfo Info, IPAddress Address)
{
    public string Title => $"LSL stream {Names.Quote(Info.Name)}";
}

/// <summary>Asks which streams there are.</summary>
/// <param name="onDrop">Called for each packet that is no sound answer, or is one too many.</param>
internal sealed class LslResolver(LslNetwork network, TimeProvider clock, Action onDrop) : IDisposable
{
    private const int MaxStreams = 256;
    private const int MaxPacketsPerLook = 4096;

    /// <summary>A second in all, as in LabRecorder: a device on Wi-Fi that saves power answers late.</summary>
    private const int QuietMoments = 10;

    private static readonly TimeSpan LongestLook = TimeSpan.FromSeconds(3);

    private readonly Socket _socket = network.Open(ProtocolType.Udp, port: 0);
    private readonly byte[] _packet = new byte[SocketWaits.DatagramBytes];
    private readonly string _queryId = $"{Random.Shared.NextInt64()}";

    /// <summary>Every stream that answers, in the order of their names. It takes about a second.</summary>
    public IReadOnlyList<FoundStream> Look(CancellationToken stop)
    {
        Ask();
        var start = clock.GetTimestamp();
        var found = new Dictionary<string, FoundStream>();
        var (quietMoments, packets) = (0, 0);
        while (quietMoments < QuietMoments && packets < MaxPacketsPerLook && clock.GetElapsedTime(start) < LongestLook)
        {
            if (_socket.IsReady(SelectMode.SelectRead, stop))
            {
                packets++;
                Receive(found);
            }
            else if (++quietMoments == QuietMoments / 2)
            {
                // A stream that missed the only query would let another pass for the only one.
                Ask();
            }
        }

        return [.. found.Values.OrderBy(stream => stream.Info.Name).ThenBy(stream => stream.Info.Uid)];
    }

    public void Dispose() => _socket.Dispose();

    private void Ask()
    {
        var replyPort = ((IPEndPoint)_socket.LocalEndPoint!).Port;
        var query = LslDatagrams.Write(new LslQuery($"session_id='{LslInfo.DefaultSession}'", replyPort, _queryId));

        // The shared port reaches only one program of a machine, so each stream is asked on its own port too.
        foreach (var address in network.Peers.Prepend(IPAddress.Loopback))
        {
            foreach (var port in network.StreamPorts.Prepend(network.Port))
            {
                Send(query, address, port);
            }
        }

        if (network.LeavesMachine)
        {
            _socket.EnableBroadcast = true;
            Send(query, IPAddress.Broadcast, network.Port);
        }

        foreach (var local in network.Interfaces())
        {
            foreach (var group in LslNetwork.Groups)
            {
                Send(query, group, network.Port, local);
            }
        }
    }

    private void Send(byte[] query, IPAddress address, int port, IPAddress? multicastFrom = null)
    {
        try
        {
            if (multicastFrom?.GetAddressBytes() is { } local)
            {
                _socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, local);
            }

            // Packets for a peer that is switched off fill the socket, which must not hold up the search.
            _socket.Blocking = false;
            _socket.SendTo(query, new IPEndPoint(address, port));
        }
        catch (SocketException)
        {
            // That way is closed for now. The others may work, and the next look tries it again.
        }
    }

    private void Receive(Dictionary<string, FoundStream> found)
    {
        try
        {
            EndPoint sender = new IPEndPoint(IPAddress.Any, 0);
            var length = _socket.ReceiveFrom(_packet, ref sender);
            var info = LslDatagrams.ReadAnswer(_packet.AsSpan(0, length), _queryId);
            if (found.Count == MaxStreams)
            {
                onDrop();
            }
            else if (info.DataPort > 0)
            {
                found.TryAdd(info.Uid, new FoundStream(info, ((IPEndPoint)sender).Address));
            }
        }
        catch (Exception fault) when (fault is InputException or SocketException)
        {
            onDrop();
        }
    }
}
