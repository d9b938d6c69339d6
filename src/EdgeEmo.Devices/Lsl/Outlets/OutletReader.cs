using System.Net.Sockets;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Outlets;

/// <summary>One reader of a stream of ours. Its queue is the socket's buffer, and nothing waits for it.</summary>
internal sealed class OutletReader : IDisposable
{
    /// <summary>Half a minute of an EPOC's EEG.</summary>
    private const int QueueBytes = 256 * 1024;

    private static readonly TimeSpan LongestStall = TimeSpan.FromMinutes(1);

    private readonly Socket _socket;
    private readonly TimeProvider _clock;
    private long _caughtUpAt;

    /// <summary>The rest of a chunk that the socket took in part. It must follow, or a sample would be torn.</summary>
    private Memory<byte> _unsent;
    private byte[] _spare = [];

    public OutletReader(Socket socket, TimeProvider clock)
    {
        _socket = socket;
        _clock = clock;
        _caughtUpAt = clock.GetTimestamp();
        socket.Blocking = false;
        socket.NoDelay = true;
        socket.SendBufferSize = QueueBytes;
        socket.NoticeDeadPeer();
    }

    /// <summary>It has closed, failed, or read nothing for a minute.</summary>
    public bool IsGone { get; private set; }

    /// <summary>Takes whole samples. False when the reader is too far behind, and loses them.</summary>
    public bool TrySend(ReadOnlySpan<byte> chunk)
    {
        // A reader says nothing after its request, so whatever can be read is its leaving.
        IsGone |= _socket.Poll(TimeSpan.Zero, SelectMode.SelectRead);
        _unsent = _unsent[Send(_unsent.Span)..];
        if (!_unsent.IsEmpty)
        {
            IsGone |= _clock.GetElapsedTime(_caughtUpAt) > LongestStall;
            return false;
        }

        _caughtUpAt = _clock.GetTimestamp();
        var rest = chunk[Send(chunk)..];
        if (rest.Length > _spare.Length)
        {
            _spare = new byte[2 * rest.Length];
        }

        rest.CopyTo(_spare);
        _unsent = _spare.AsMemory(0, rest.Length);
        return true;
    }

    public void Dispose() => _socket.Dispose();

    private int Send(ReadOnlySpan<byte> bytes)
    {
        if (IsGone || bytes.IsEmpty)
        {
            return bytes.Length;
        }

        var sent = _socket.Send(bytes, SocketFlags.None, out var error);
        IsGone = error is not (SocketError.Success or SocketError.WouldBlock);
        return sent;
    }
}
