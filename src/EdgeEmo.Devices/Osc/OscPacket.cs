using System.Buffers.Binary;

namespace EdgeEmo.Devices.Osc;

/// <summary>Takes the messages of a packet.</summary>
internal interface IOscListener
{
    /// <param name="numbers">Its arguments that are numbers, in order. Any others are left out.</param>
    void OnMessage(ReadOnlySpan<byte> address, ReadOnlySpan<double> numbers);
}

/// <summary>Reads a packet of Open Sound Control 1.0, which is a message or a bundle, without allocating.</summary>
internal static class OscPacket
{
    public const int MaxBytes = 16 * 1024;

    private const int MaxDepth = 4;
    private const int MaxNumbers = 64;
    private const int TimeTagBytes = 8;

    private static ReadOnlySpan<byte> BundleStart => "#bundle\0"u8;

    /// <summary>False for a packet that is malformed or too large. The listener then hears nothing of it.</summary>
    public static bool TryRead(ReadOnlySpan<byte> packet, IOscListener listener) =>
        packet.Length <= MaxBytes && TryWalk(packet, null, depth: 0) && TryWalk(packet, listener, depth: 0);

    /// <summary>Every part of a packet is filled up to a multiple of four bytes.</summary>
    public static int Padded(int bytes) => (bytes + 3) & ~3;

    private static bool TryWalk(ReadOnlySpan<byte> packet, IOscListener? listener, int depth)
    {
        if (!packet.StartsWith(BundleStart))
        {
            return TryReadMessage(packet, listener);
        }

        if (depth == MaxDepth || !TryTake(ref packet, BundleStart.Length + TimeTagBytes, out _))
        {
            return false;
        }

        while (!packet.IsEmpty)
        {
            if (!TryTakeSized(ref packet, out var element) || !TryWalk(element, listener, depth + 1))
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryReadMessage(ReadOnlySpan<byte> rest, IOscListener? listener)
    {
        if (!TryTakeText(ref rest, out var address) || address is not [(byte)'/', ..])
        {
            return false;
        }

        // Old senders leave out the tags of a message with no arguments.
        var tags = ","u8;
        if (!rest.IsEmpty && (!TryTakeText(ref rest, out tags) || tags is not [(byte)',', ..]))
        {
            return false;
        }

        Span<double> numbers = stackalloc double[MaxNumbers];
        var count = 0;
        foreach (var tag in tags[1..])
        {
            if (!TryTakeArgument(ref rest, (char)tag, out var number))
            {
                return false;
            }

            if (number is { } value && count < MaxNumbers)
            {
                numbers[count++] = value;
            }
        }

        listener?.OnMessage(address, numbers[..count]);
        return rest.IsEmpty;
    }

    private static bool TryTakeArgument(ref ReadOnlySpan<byte> rest, char tag, out double? number)
    {
        number = null;
        ReadOnlySpan<byte> bytes = default;
        var isWhole = tag switch
        {
            'i' or 'f' or 'c' or 'r' or 'm' => TryTake(ref rest, 4, out bytes),
            'h' or 'd' or 't' => TryTake(ref rest, 8, out bytes),
            's' or 'S' => TryTakeText(ref rest, out _),
            'b' => TryTakeSized(ref rest, out _),
            _ => tag is 'T' or 'F' or 'N' or 'I' or '[' or ']',
        };
        if (isWhole)
        {
            number = tag switch
            {
                'i' => BinaryPrimitives.ReadInt32BigEndian(bytes),
                'h' => BinaryPrimitives.ReadInt64BigEndian(bytes),
                'f' => BinaryPrimitives.ReadSingleBigEndian(bytes),
                'd' => BinaryPrimitives.ReadDoubleBigEndian(bytes),

                // A nil keeps its place, or the later values would land on the wrong electrodes.
                'N' => double.NaN,
                _ => null,
            };
        }

        return isWhole;
    }

    private static bool TryTakeText(scoped ref ReadOnlySpan<byte> rest, out ReadOnlySpan<byte> text)
    {
        var length = rest.IndexOf((byte)0);
        text = rest[..Math.Max(0, length)];
        return length >= 0 && TryTake(ref rest, length + 1, out _);
    }

    private static bool TryTakeSized(scoped ref ReadOnlySpan<byte> rest, out ReadOnlySpan<byte> content)
    {
        content = default;
        return TryTake(ref rest, sizeof(int), out var size)
            && TryTake(ref rest, BinaryPrimitives.ReadInt32BigEndian(size), out content);
    }

    private static bool TryTake(scoped ref ReadOnlySpan<byte> rest, int bytes, out ReadOnlySpan<byte> taken)
    {
        taken = default;
        if (bytes < 0 || bytes > rest.Length || Padded(bytes) > rest.Length)
        {
            return false;
        }

        taken = rest[..bytes];
        rest = rest[Padded(bytes)..];
        return true;
    }
}
