using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EdgeEmo.Devices.Osc;

/// <summary>
/// Sends messages of one value each, in a datagram each, which every receiver understands. A null value sends nothing.
/// It belongs to one thread at a time, and neither waits nor allocates.
/// </summary>
internal sealed class OscSender : IDisposable
{
    private const int MessageBytes = 1024;

    private readonly byte[] _message = new byte[MessageBytes];
    private readonly Socket _socket;
    private readonly SocketAddress _target;
    private int _length;

    public OscSender(IPEndPoint target)
    {
        Target = target;
        _target = target.Serialize();
        _socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        _socket.EnableBroadcast = true;
        if (IPAddress.IsLoopback(target.Address))
        {
            // Otherwise its port would be open on every interface.
            _socket.Bind(new IPEndPoint(target.Address, 0));
        }
    }

    public IPEndPoint Target { get; }

    public void Send(ReadOnlySpan<char> address, string? text)
    {
        if (text is not null)
        {
            Begin(address, ",s");
            AddText(text);
            End();
        }
    }

    public void Send(ReadOnlySpan<char> address, float? number)
    {
        if (number is { } value)
        {
            SendBits(address, ",f", BitConverter.SingleToInt32Bits(value));
        }
    }

    public void Send(ReadOnlySpan<char> address, int? number)
    {
        if (number is { } value)
        {
            SendBits(address, ",i", value);
        }
    }

    public void Dispose() => _socket.Dispose();

    private void SendBits(ReadOnlySpan<char> address, string tags, int bits)
    {
        Begin(address, tags);
        BinaryPrimitives.WriteInt32BigEndian(_message.AsSpan(_length), bits);
        _length += sizeof(int);
        End();
    }

    private void Begin(ReadOnlySpan<char> address, string tags)
    {
        _length = 0;
        AddText(address);
        AddText(tags);
    }

    private void AddText(ReadOnlySpan<char> text)
    {
        var end = _length + Encoding.UTF8.GetBytes(text, _message.AsSpan(_length));
        _length = OscPacket.Padded(end + 1);
        _message.AsSpan(end.._length).Clear();
    }

    private void End() => _socket.SendTo(_message.AsSpan(0, _length), SocketFlags.None, _target);
}
