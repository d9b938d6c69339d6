using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Inlets;

/// <summary>
/// A connection to one stream. A sender that breaks the protocol causes an <see cref="InputException"/>; for one that
/// has gone, see <see cref="IsLoss"/>.
/// </summary>
internal sealed class LslInlet : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private readonly TimeProvider _clock;
    private readonly CancellationToken _stop;
    private readonly long _start;

    private LslInlet(LslInfo info, TimeProvider clock, CancellationToken stop)
    {
        Feed = new FeedReader(info);
        _clock = clock;
        _stop = stop;
        _start = clock.GetTimestamp();
    }

    /// <summary>Holds the sample that <see cref="TryReceive"/> has read.</summary>
    public FeedReader Feed { get; }

    public static bool IsLoss(Exception failure) =>
        failure is SocketException or EndOfStreamException or TimeoutException;

    /// <summary>The stream's whole description, with its channels.</summary>
    public static LslInfo Describe(FoundStream stream, TimeProvider clock, CancellationToken stop)
    {
        using var inlet = Connect(stream, FeedHandshake.InfoRequest, clock, stop);
        using var xml = new MemoryStream();
        Span<byte> piece = stackalloc byte[4096];
        while (xml.Length <= LslInfoXml.MaxBytes)
        {
            inlet.WaitInTime(SelectMode.SelectRead);
            var length = inlet._socket.Receive(piece);
            if (length == 0)
            {
                break;
            }

            xml.Write(piece[..length]);
        }

        var info = xml.Length > 0 ? LslInfoXml.Read(xml.ToArray()) : null;
        return info?.Uid == stream.Info.Uid
            ? stream.Info with
            {
                Manufacturer = info.Manufacturer,
                Channels = info.Channels,
            }
            : throw new EndOfStreamException("The stream has ended since it was found.");
    }

    public static LslInlet Open(FoundStream stream, TimeProvider clock, CancellationToken stop) =>
        Connect(stream, FeedHandshake.WriteRequest(stream.Info), clock, stop);

    /// <summary>Reads the next sample. False if none has come in a moment.</summary>
    public bool TryReceive()
    {
        if (Feed.TryRead())
        {
            return true;
        }

        if (!Feed.IsOpen)
        {
            RequireTimeLeft();
        }

        if (!_socket.IsReady(SelectMode.SelectRead, _stop))
        {
            return false;
        }

        var length = _socket.Receive(Feed.Room());
        Feed.Advance(length > 0 ? length : throw new EndOfStreamException("The sender has closed the stream."));
        return Feed.TryRead();
    }

    public void Dispose() => _socket.Dispose();

    private static LslInlet Connect(
        FoundStream stream,
        ReadOnlySpan<byte> request,
        TimeProvider clock,
        CancellationToken stop
    )
    {
        var inlet = new LslInlet(stream.Info, clock, stop);
        try
        {
            inlet.BeginConnecting(new IPEndPoint(stream.Address, stream.Info.DataPort));
            inlet.WaitInTime(SelectMode.SelectWrite);
            inlet._socket.Send(request);
            return inlet;
        }
        catch
        {
            inlet.Dispose();
            throw;
        }
    }

    private void BeginConnecting(IPEndPoint address)
    {
        _socket.Blocking = false;
        _socket.NoticeDeadPeer();
        try
        {
            _socket.Connect(address);
        }
        catch (SocketException pending) when (pending.SocketErrorCode == SocketError.WouldBlock)
        {
            // It goes on in the kernel. If it fails, so does the first write.
        }
    }

    private void WaitInTime(SelectMode mode)
    {
        do
        {
            RequireTimeLeft();
        } while (!_socket.IsReady(mode, _stop) && !_socket.Poll(TimeSpan.Zero, SelectMode.SelectError));
    }

    private void RequireTimeLeft()
    {
        if (_clock.GetElapsedTime(_start) > Patience)
        {
            throw new TimeoutException($"The sender did not answer in {Patience.TotalSeconds} s.");
        }
    }
}
