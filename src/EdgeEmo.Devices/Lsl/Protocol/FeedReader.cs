using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>
/// Decodes all that a sender says on a feed, in pieces of any size: its reply, the test patterns and the samples.
/// Samples have no frame, so after a fault nothing more can be read. Numbers are read without allocating.
/// </summary>
internal sealed class FeedReader(LslInfo info)
{
    public const int MaxSampleBytes = 64 * 1024;

    private readonly byte[] _buffer = new byte[MaxSampleBytes];
    private readonly double[] _numbers = new double[info.Format == LslFormat.String ? 0 : info.ChannelCount];
    private readonly string[] _texts = new string[info.Format == LslFormat.String ? info.ChannelCount : 0];
    private readonly double _periodSeconds = info.RateHz > 0 ? 1 / info.RateHz : 0;
    private int _start;
    private int _end;
    private bool _hasReply;
    private bool _isBigEndian;
    private int _patterns;

    /// <summary>The sender has accepted, and both test patterns were right.</summary>
    public bool IsOpen => _patterns == TestPatterns.Count;

    /// <summary>Of the latest sample, in seconds on the sender's clock.</summary>
    public double Stamp { get; private set; }

    /// <summary>The latest sample of a stream of numbers.</summary>
    public ReadOnlySpan<double> Numbers => _numbers;

    /// <summary>The latest sample of a stream of text.</summary>
    public ReadOnlySpan<string> Texts => _texts;

    private ReadOnlySpan<byte> Unread => _buffer.AsSpan(_start.._end);

    /// <summary>Where the next bytes go. Ask only once <see cref="TryRead"/> has failed.</summary>
    public Span<byte> Room()
    {
        Unread.CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        return _end < _buffer.Length ? _buffer.AsSpan(_end) : throw TooLong();
    }

    public void Advance(int bytes) => _end += bytes;

    /// <summary>False when more bytes are needed.</summary>
    public bool TryRead()
    {
        if (!_hasReply)
        {
            var length = FeedHandshake.ReadReply(Unread, info, out _isBigEndian);
            _start += length;
            _hasReply = length > 0;
        }

        while (_hasReply && TryReadSample())
        {
            if (IsOpen)
            {
                return true;
            }

            CheckPattern();
        }

        return false;
    }

    private static InputException TooLong() => new($"It sent a sample of more than {MaxSampleBytes} bytes.");

    private void CheckPattern()
    {
        var isRight =
            info.Format == LslFormat.String
                ? Texts.SequenceEqual(TestPatterns.Texts(info))
                : Numbers.SequenceEqual(TestPatterns.Numbers(info, _patterns));
        if (!isRight || Stamp != TestPatterns.Stamp)
        {
            throw new InputException("Its test samples are wrong, so its values cannot be trusted.");
        }

        _patterns++;
        Stamp = 0;
    }

    private bool TryReadSample()
    {
        var rest = Unread;
        if (!TryTake(ref rest, 1, out var tag))
        {
            return false;
        }

        if (tag is not (FeedWriter.DeducedTag or FeedWriter.StampedTag))
        {
            throw new InputException($"It sent a sample with the unknown tag {tag}.");
        }

        var stampBits = 0UL;
        var isWhole =
            (tag == FeedWriter.DeducedTag || TryTake(ref rest, sizeof(double), out stampBits))
            && (info.Format == LslFormat.String ? TryReadTexts(ref rest) : TryReadNumbers(ref rest));
        if (isWhole)
        {
            Stamp = tag == FeedWriter.DeducedTag ? Stamp + _periodSeconds : BitConverter.UInt64BitsToDouble(stampBits);
            _start = _end - rest.Length;
        }

        return isWhole;
    }

    private bool TryReadNumbers(ref ReadOnlySpan<byte> rest)
    {
        var bytes = info.Format.Bytes();
        for (var channel = 0; channel < _numbers.Length; channel++)
        {
            if (!TryTake(ref rest, bytes, out var bits))
            {
                return false;
            }

            _numbers[channel] = info.Format switch
            {
                LslFormat.Float32 => BitConverter.UInt32BitsToSingle((uint)bits),
                LslFormat.Double64 => BitConverter.UInt64BitsToDouble(bits),
                LslFormat.Int8 => (sbyte)bits,
                LslFormat.Int16 => (short)bits,
                LslFormat.Int32 => (int)bits,
                _ => (long)bits,
            };
        }

        return true;
    }

    private bool TryReadTexts(ref ReadOnlySpan<byte> rest)
    {
        for (var channel = 0; channel < _texts.Length; channel++)
        {
            if (!TryTake(ref rest, 1, out var width))
            {
                return false;
            }

            if (width is not (1 or 2 or 4 or 8))
            {
                throw new InputException($"It sent a text whose length takes {width} bytes.");
            }

            if (!TryTake(ref rest, (int)width, out var length))
            {
                return false;
            }

            if (length > (ulong)rest.Length)
            {
                return length > MaxSampleBytes ? throw TooLong() : false;
            }

            _texts[channel] = Encoding.UTF8.GetString(rest[..(int)length]);
            rest = rest[(int)length..];
        }

        return true;
    }

    /// <summary>Takes an unsigned number in the sender's byte order.</summary>
    private bool TryTake(ref ReadOnlySpan<byte> rest, int bytes, out ulong bits)
    {
        bits = 0;
        if (rest.Length < bytes)
        {
            return false;
        }

        for (var i = 0; i < bytes; i++)
        {
            bits = (bits << 8) | rest[_isBigEndian ? i : bytes - 1 - i];
        }

        rest = rest[bytes..];
        return true;
    }
}
