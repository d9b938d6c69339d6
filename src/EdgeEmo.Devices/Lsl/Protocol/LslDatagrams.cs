using System.Globalization;
using System.Text;
using System.Text.Unicode;
using EdgeEmo.Core;

namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>A reader's search for streams.</summary>
/// <param name="Predicate">XPath, which a stream's description must satisfy.</param>
/// <param name="ReplyPort">Where answers go, at the address that asked.</param>
/// <param name="Id">Each answer repeats it.</param>
internal sealed record LslQuery(string Predicate, int ReplyPort, string Id);

/// <summary>A reader's question for the time.</summary>
internal readonly record struct TimeProbe(int Wave, double SentSeconds);

/// <summary>What goes by UDP: queries and time probes, and the answers to both.</summary>
internal static class LslDatagrams
{
    public const int MaxRequestBytes = 2048;
    public const int MaxTimeBytes = 256;

    private const int MaxAnswerBytes = 8192;
    private const string QueryMethod = "LSL:shortinfo";
    private const string ProbeMethod = "LSL:timedata";

    public static byte[] Write(LslQuery query) =>
        Encoding.UTF8.GetBytes($"{QueryMethod}\r\n{query.Predicate}\r\n{query.ReplyPort} {query.Id}\r\n");

    public static LslQuery? ReadQuery(ReadOnlySpan<byte> datagram) =>
        LinesOf(datagram) is [QueryMethod, var predicate, var last, ..]
        && last.Split(' ') is [var portText, var id]
        && ushort.TryParse(portText, out var port)
        && port > 0
            ? new LslQuery(predicate, port, id)
            : null;

    public static byte[] WriteAnswer(string queryId, ReadOnlySpan<byte> shortXml) =>
        [.. Encoding.UTF8.GetBytes($"{queryId}\r\n"), .. shortXml];

    public static LslInfo ReadAnswer(ReadOnlySpan<byte> datagram, string queryId)
    {
        var start = Encoding.UTF8.GetBytes($"{queryId}\r\n");
        return datagram.Length <= MaxAnswerBytes && datagram.StartsWith(start)
            ? LslInfoXml.Read(datagram[start.Length..])
            : throw new InputException("The packet is no answer to the query.");
    }

    public static TimeProbe? ReadProbe(ReadOnlySpan<byte> datagram) =>
        LinesOf(datagram) is [ProbeMethod, var last, ..]
        && last.Split(' ') is [var waveText, var sentText]
        && int.TryParse(waveText, out var wave)
        && double.TryParse(sentText, NumberStyles.Float, null, out var sentSeconds)
        && double.IsFinite(sentSeconds)
            ? new TimeProbe(wave, sentSeconds)
            : null;

    public static byte[] WriteTime(TimeProbe probe, double receivedSeconds, double answeredSeconds) =>
        Encoding.UTF8.GetBytes($" {probe.Wave} {probe.SentSeconds:G16} {receivedSeconds:G16} {answeredSeconds:G16}");

    /// <summary>Returns its length. Unlike the others it allocates nothing, as the source's thread sends it.</summary>
    public static int WriteProbe(TimeProbe probe, Span<byte> into)
    {
        var culture = CultureInfo.InvariantCulture;
        Utf8.TryWrite(into, culture, $"{ProbeMethod}\r\n{probe.Wave} {probe.SentSeconds:F6}\r\n", out var length);
        return length;
    }

    /// <summary>When the sender got the probe of this wave, and when it answered. Null for any other packet.</summary>
    public static (double ReceivedSeconds, double AnsweredSeconds)? ReadTime(ReadOnlySpan<byte> datagram, int wave)
    {
        Span<double> numbers = stackalloc double[4];
        var text = datagram[Ascii.Trim(datagram)];
        var count = 0;
        foreach (var field in text.Split((byte)' '))
        {
            if (
                count == numbers.Length
                || !double.TryParse(text[field], CultureInfo.InvariantCulture, out numbers[count])
            )
            {
                return null;
            }

            count++;
        }

        return count == numbers.Length && numbers[0] == wave && double.IsFinite(numbers[2] + numbers[3])
            ? (numbers[2], numbers[3])
            : null;
    }

    private static string[] LinesOf(ReadOnlySpan<byte> datagram) =>
        datagram.Length > MaxRequestBytes
            ? []
            : Encoding.UTF8.GetString(datagram).Split('\n', StringSplitOptions.TrimEntries);
}
