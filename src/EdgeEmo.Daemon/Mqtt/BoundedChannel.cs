using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;
using MQTTnet.Exceptions;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>
/// Looks at each packet's length before the library does, which would take memory for all of the 256 MB that a packet
/// may announce.
/// </summary>
/// <param name="cutsShort">
/// A longer packet is passed on up to the limit, and its rest is skipped. Otherwise it ends the connection.
/// </param>
internal sealed class BoundedChannel(IMqttChannel inner, int mostBytes, bool cutsShort) : IMqttChannel
{
    // A length takes up to four bytes, each with seven bits and a flag that another follows.
    private const int MostLengthBytes = 4;
    private const int BitsPerByte = 7;
    private const int MoreFollows = 1 << BitsPerByte;

    /// <summary>The broker's answer to a ping waits behind what is skipped, so that must go quickly.</summary>
    private const int SkipBytes = 64 * 1024;

    private readonly Queue<byte> _header = new();
    private readonly byte[] _oneByte = new byte[1];
    private int _bytesToPass;
    private int _bytesToSkip;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        inner.WriteAsync(buffer, isEndOfPacket, cancellationToken);

    /// <summary>Gives 0 once the other side has closed the connection.</summary>
    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        if (_header.Count == 0 && _bytesToPass == 0)
        {
            var isOpen = await SkipRestAsync(cancellationToken) && await ReadHeaderAsync(cancellationToken);
            if (!isOpen)
            {
                return 0;
            }
        }

        if (_header.Count > 0)
        {
            buffer[offset] = _header.Dequeue();
            return 1;
        }

        var read = await inner.ReadAsync(buffer, offset, Math.Min(count, _bytesToPass), cancellationToken);
        _bytesToPass -= read;
        return read;
    }

    public void Dispose() => inner.Dispose();

    private async Task<bool> SkipRestAsync(CancellationToken stop)
    {
        var skipped = _bytesToSkip > 0 ? new byte[SkipBytes] : [];
        while (_bytesToSkip > 0)
        {
            var read = await inner.ReadAsync(skipped, 0, Math.Min(SkipBytes, _bytesToSkip), stop);
            if (read == 0)
            {
                return false;
            }

            _bytesToSkip -= read;
        }

        return true;
    }

    private async Task<bool> ReadHeaderAsync(CancellationToken stop)
    {
        if (await inner.ReadAsync(_oneByte, 0, 1, stop) == 0)
        {
            return false;
        }

        var kind = _oneByte[0];
        var length = 0;
        for (var index = 0; index < MostLengthBytes; index++)
        {
            if (await inner.ReadAsync(_oneByte, 0, 1, stop) == 0)
            {
                return false;
            }

            length |= (_oneByte[0] % MoreFollows) << (BitsPerByte * index);
            if (_oneByte[0] < MoreFollows)
            {
                Begin(kind, length);
                return true;
            }
        }

        throw new MqttProtocolViolationException("A packet's length has more than four bytes.");
    }

    private void Begin(byte kind, int length)
    {
        if (length > mostBytes && !cutsShort)
        {
            throw new MqttProtocolViolationException($"A packet has {length} bytes, and the limit is {mostBytes}.");
        }

        _bytesToPass = Math.Min(length, mostBytes);
        _bytesToSkip = length - _bytesToPass;
        _header.Enqueue(kind);
        var rest = _bytesToPass;
        for (; rest >= MoreFollows; rest /= MoreFollows)
        {
            _header.Enqueue((byte)(MoreFollows + (rest % MoreFollows)));
        }

        _header.Enqueue((byte)rest);
    }
}
