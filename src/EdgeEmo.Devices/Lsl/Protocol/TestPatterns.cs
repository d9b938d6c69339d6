using System.Buffers;

namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>The two samples that open every feed, by which a reader knows that it decodes as was meant.</summary>
internal static class TestPatterns
{
    public const int Count = 2;
    public const double Stamp = 123456.789;

    public static byte[] Write(LslInfo info)
    {
        var bytes = new ArrayBufferWriter<byte>();
        for (var pattern = 0; pattern < Count; pattern++)
        {
            if (info.Format == LslFormat.String)
            {
                FeedWriter.Write(bytes, Stamp, Texts(info));
            }
            else
            {
                FeedWriter.Write(bytes, Stamp, Numbers(info, pattern), info.Format);
            }
        }

        return bytes.WrittenSpan.ToArray();
    }

    public static string[] Texts(LslInfo info) =>
        [.. Enumerable.Range(0, info.ChannelCount).Select(channel => $"{SignOf(channel) * (channel + 10)}")];

    /// <param name="pattern">0 or 1.</param>
    public static double[] Numbers(LslInfo info, int pattern)
    {
        var offset = pattern == 0 ? 4 : 2;
        return
        [
            .. Enumerable
                .Range(0, info.ChannelCount)
                .Select(channel => (double)(SignOf(channel) * MagnitudeOf(channel + offset, info.Format))),
        ];
    }

    private static int SignOf(int channel) => channel % 2 == 0 ? 1 : -1;

    // Each is just too large for the next smaller format.
    private static long MagnitudeOf(long place, LslFormat format) =>
        format switch
        {
            LslFormat.Double64 => place + 16_777_217,
            LslFormat.Int8 => (place + 1) % sbyte.MaxValue,
            LslFormat.Int16 => (place + 257) % short.MaxValue,
            LslFormat.Int32 => place + 65_537,
            LslFormat.Int64 => place + 2_147_483_649,
            _ => place,
        };
}
