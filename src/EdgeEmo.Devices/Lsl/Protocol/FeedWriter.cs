using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>
/// Encodes samples, little-endian. A sample is a tag, a stamp if the tag says so, and each channel's value. With no
/// stamp it lies one period after the sample before.
/// </summary>
internal static class FeedWriter
{
    public const byte DeducedTag = 1;
    public const byte StampedTag = 2;

    public static void Write(IBufferWriter<byte> into, double? stamp, ReadOnlySpan<double> values, LslFormat format)
    {
        WriteStamp(into, stamp);
        foreach (var value in values)
        {
            var bits = format switch
            {
                LslFormat.Float32 => BitConverter.SingleToInt32Bits((float)value),
                LslFormat.Double64 => BitConverter.DoubleToInt64Bits(value),
                _ => (long)value,
            };
            WriteLowBytes(into, bits, format.Bytes());
        }
    }

    /// <summary>A text is the width of its length, its length, and its bytes.</summary>
    public static void Write(IBufferWriter<byte> into, double? stamp, ReadOnlySpan<string> texts)
    {
        WriteStamp(into, stamp);
        foreach (var text in texts)
        {
            var length = Encoding.UTF8.GetByteCount(text);
            var width = length <= byte.MaxValue ? 1 : 4;
            WriteLowBytes(into, width, 1);
            WriteLowBytes(into, length, width);
            into.Advance(Encoding.UTF8.GetBytes(text, into.GetSpan(length)));
        }
    }

    private static void WriteStamp(IBufferWriter<byte> into, double? stamp)
    {
        WriteLowBytes(into, stamp is null ? DeducedTag : StampedTag, 1);
        if (stamp is { } seconds)
        {
            WriteLowBytes(into, BitConverter.DoubleToInt64Bits(seconds), sizeof(double));
        }
    }

    private static void WriteLowBytes(IBufferWriter<byte> into, long bits, int bytes)
    {
        BinaryPrimitives.WriteInt64LittleEndian(into.GetSpan(sizeof(long)), bits);
        into.Advance(bytes);
    }
}
