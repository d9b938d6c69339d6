using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Outlets;

/// <summary>Offers streams: it answers queries for them, and tells the time by which they are stamped.</summary>
internal sealed class LslSender : IDisposable
{
    /// <summary>One LabRecorder sends about 30 a second.</summary>
    public const int PacketsPerSecond = 300;

    /// <summary>Wi-Fi may come up long after the daemon.</summary>
    private static readonly TimeSpan JoinInterval = TimeSpan.FromSeconds(30);

    private readonly LslNetwork _network;
    private readonly TimeProvider _clock;
    private readonly Action _onDrop;
    private readonly Socket _shared;
    private readonly Socket _service;
    private readonly ITimer? _joining;
    private readonly Lock _gate = new();
    private volatile Offer[] _offers = [];
    private volatile bool _isClosed;

    /// <param name="onDrop">Called for whatever is malformed, oversized, part of a flood or lost by a reader.</param>
    public LslSender(LslNetwork network, TimeProvider clock, Action onDrop)
    {
        _network = network;
        _clock = clock;
        _onDrop = onDrop;
        _shared = network.Open(ProtocolType.Udp, network.Port, isShared: true);
        _service = network.OpenStreamPort(ProtocolType.Udp);

        // An answer that cannot go out at once is dropped. The reader asks again.
        _shared.Blocking = false;
        _service.Blocking = false;
        if (network.LeavesMachine)
        {
            _joining = clock.CreateTimer(_ => JoinGroups(), null, TimeSpan.Zero, JoinInterval);
        }

        _ = Task.Run(() => ServeAsync(_shared));
        _ = Task.Run(() => ServeAsync(_service));
    }

    /// <summary>The stream is offered until it, or the sender, is disposed.</summary>
    public LslOutlet Add(LslInfo info)
    {
        var servicePort = ((IPEndPoint)_service.LocalEndPoint!).Port;
        var outlet = new LslOutlet(info with { ServicePort = servicePort }, _network, _clock, _onDrop);
        var offer = new Offer(outlet, new QueryMatch(outlet.Info), LslInfoXml.Write(outlet.Info, isFull: false));
        lock (_gate)
        {
            _offers = [.. _offers.Where(earlier => !earlier.Outlet.IsClosed), offer];
        }

        return outlet;
    }

    public void Flush()
    {
        foreach (var offer in _offers)
        {
            offer.Outlet.Flush();
        }
    }

    public void Dispose()
    {
        _isClosed = true;
        _joining?.Dispose();
        _shared.Dispose();
        _service.Dispose();
        Array.ForEach(_offers, offer => offer.Outlet.Dispose());
    }

    private void JoinGroups()
    {
        foreach (var local in _network.Interfaces())
        {
            foreach (var group in LslNetwork.Groups)
            {
                try
                {
                    var membership = new MulticastOption(group, local);
                    _shared.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, membership);
                }
                catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
                {
                    // Joined before, or the interface is down. Readers also ask by broadcast.
                }
            }
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        var flood = new FloodLimit(PacketsPerSecond, burst: PacketsPerSecond, _clock);

        // One byte more than a request may have, so that a longer one is seen to be so.
        var packet = new byte[LslDatagrams.MaxRequestBytes + 1];
        var asker = new SocketAddress(AddressFamily.InterNetwork);
        while (!_isClosed)
        {
            try
            {
                var length = await socket.ReceiveFromAsync(packet, SocketFlags.None, asker);
                if (!flood.TryTake() || !TryAnswer(socket, packet.AsSpan(0, length), asker))
                {
                    _onDrop();
                }
            }
            catch (Exception fault) when (fault is InputException or SocketException or ObjectDisposedException)
            {
                if (!_isClosed)
                {
                    _onDrop();
                }
            }
        }
    }

    private bool TryAnswer(Socket socket, ReadOnlySpan<byte> packet, SocketAddress asker)
    {
        var receivedSeconds = _clock.Seconds();
        if (LslDatagrams.ReadProbe(packet) is { } probe)
        {
            socket.SendTo(LslDatagrams.WriteTime(probe, receivedSeconds, _clock.Seconds()), SocketFlags.None, asker);
            return true;
        }

        if (LslDatagrams.ReadQuery(packet) is not { } query)
        {
            return false;
        }

        var target = (IPEndPoint)new IPEndPoint(IPAddress.Any, 0).Create(asker);
        target.Port = query.ReplyPort;
        foreach (var offer in _offers.Where(offer => !offer.Outlet.IsClosed && offer.Match.Matches(query.Predicate)))
        {
            socket.SendTo(LslDatagrams.WriteAnswer(query.Id, offer.ShortXml), target);
        }

        return true;
    }

    private sealed record Offer(LslOutlet Outlet, QueryMatch Match, byte[] ShortXml);
}
