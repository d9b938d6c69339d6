using System.Buffers;
using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Lsl.Outlets;

/// <summary>One stream that we send. Any thread may push to it; that never waits, nor allocates once warm.</summary>
internal sealed class LslOutlet : IDisposable
{
    public const int MaxReaders = 8;

    private const int MaxGreetings = 16;
    private const int ConnectionsPerSecond = 50;
    private const int ChunkBytes = 16 * 1024;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly List<OutletReader> _readers = [];
    private readonly ArrayBufferWriter<byte> _chunk = new();
    private readonly Socket _listener;
    private readonly TimeProvider _clock;
    private readonly Action _onDrop;
    private int _chunkSamples;
    private int _greetings;
    private volatile bool _isClosed;

    /// <param name="onDrop">Called for each bad or surplus connection, and each sample that a reader loses.</param>
    public LslOutlet(LslInfo info, LslNetwork network, TimeProvider clock, Action onDrop)
    {
        _clock = clock;
        _onDrop = onDrop;
        _listener = network.OpenStreamPort(ProtocolType.Tcp);
        Info = info with
        {
            Uid = Guid.NewGuid().ToString(),
            CreatedAtSeconds = clock.Seconds(),
            DataPort = ((IPEndPoint)_listener.LocalEndPoint!).Port,
        };
        _ = Task.Run(AcceptAsync);
    }

    public LslInfo Info { get; }

    public bool IsClosed => _isClosed;

    /// <summary>As of the latest <see cref="Flush"/>.</summary>
    public int Readers
    {
        get
        {
            lock (_gate)
            {
                return _readers.Count;
            }
        }
    }

    /// <summary>Every sample has its own stamp, so that those after a loss are still right.</summary>
    public void Push(double stamp, ReadOnlySpan<double> values)
    {
        lock (_gate)
        {
            FeedWriter.Write(_chunk, stamp, values, Info.Format);
            EndSample();
        }
    }

    public void Push(double stamp, params ReadOnlySpan<string> texts)
    {
        lock (_gate)
        {
            FeedWriter.Write(_chunk, stamp, texts);
            EndSample();
        }
    }

    /// <summary>Sends what was pushed, and lets go of readers that have left. Call it at least each second.</summary>
    public void Flush()
    {
        lock (_gate)
        {
            for (var i = _readers.Count - 1; i >= 0; i--)
            {
                var lost = _readers[i].TrySend(_chunk.WrittenSpan) ? 0 : _chunkSamples;
                for (var sample = 0; sample < lost; sample++)
                {
                    _onDrop();
                }

                if (_readers[i].IsGone)
                {
                    _readers[i].Dispose();
                    _readers.RemoveAt(i);
                }
            }

            _chunk.ResetWrittenCount();
            _chunkSamples = 0;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            Flush();
            _isClosed = true;
            _readers.ForEach(reader => reader.Dispose());
            _readers.Clear();
        }

        _listener.Dispose();
    }

    private void EndSample()
    {
        _chunkSamples++;
        if (_chunk.WrittenCount >= ChunkBytes)
        {
            Flush();
        }
    }

    private async Task AcceptAsync()
    {
        var flood = new FloodLimit(ConnectionsPerSecond, burst: ConnectionsPerSecond, _clock);
        while (!_isClosed)
        {
            try
            {
                var socket = await _listener.AcceptAsync();
                if (Volatile.Read(ref _greetings) < MaxGreetings && flood.TryTake())
                {
                    Interlocked.Increment(ref _greetings);
                    _ = GreetAsync(socket);
                }
                else
                {
                    _onDrop();
                    socket.Dispose();
                }
            }
            catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
            {
                // Closed, or out of file handles for now.
                await Task.Delay(_isClosed ? TimeSpan.Zero : SocketWaits.Moment, _clock);
            }
        }
    }

    private async Task GreetAsync(Socket socket)
    {
        var isKept = false;
        try
        {
            using var patience = new CancellationTokenSource(Patience, _clock);
            var reply = await ReadRequestAsync(socket, patience.Token);
            if (reply.StartsFeed)
            {
                isKept = TryAddReader(socket, reply);
            }
            else
            {
                await socket.SendAsync(reply.Bytes, patience.Token);
            }
        }
        catch (Exception fault) when (fault is InputException or SocketException or OperationCanceledException)
        {
            _onDrop();
        }
        finally
        {
            Interlocked.Decrement(ref _greetings);
            if (!isKept)
            {
                socket.Dispose();
            }
        }
    }

    private async Task<FeedReply> ReadRequestAsync(Socket socket, CancellationToken patience)
    {
        var request = new byte[FeedHandshake.MaxBytes];
        var length = 0;
        while (true)
        {
            var received = await socket.ReceiveAsync(request.AsMemory(length), patience);
            length += received > 0 ? received : throw new InputException("The request was cut short.");
            if (FeedHandshake.Answer(request.AsSpan(0, length), Info) is { } reply)
            {
                return reply;
            }
        }
    }

    // The reply goes out under the lock, so a reader that has it misses no later sample.
    private bool TryAddReader(Socket socket, FeedReply reply)
    {
        lock (_gate)
        {
            Flush();
            if (_isClosed || _readers.Count == MaxReaders)
            {
                _onDrop();
                return false;
            }

            var reader = new OutletReader(socket, _clock);
            reader.TrySend(reply.Bytes);
            _readers.Add(reader);
            return true;
        }
    }
}
