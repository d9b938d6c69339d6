using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Devices.Lsl.Protocol;

/// <summary>What a sender replies to a request on its data port.</summary>
/// <param name="StartsFeed">The connection stays open, and samples follow.</param>
internal sealed record FeedReply(byte[] Bytes, bool StartsFeed = false);

/// <summary>The text with which a connection to a stream's data port begins, in both directions.</summary>
internal static class FeedHandshake
{
    public const int MaxBytes = 4096;

    private const int Version = 110;
    private const int NextMajorVersion = 200;
    private const int BufferSeconds = 360;
    private const int IrregularBufferSamples = 36_000;

    /// <summary>It means nothing for text. This is what liblsl sends.</summary>
    private const int TextValueSize = 32;

    private const string FeedMethod = "LSL:streamfeed/";
    private const string LittleEndian = "1234";
    private const string BigEndian = "4321";

    public static ReadOnlySpan<byte> InfoRequest => "LSL:fullinfo\r\n"u8;

    private static ReadOnlySpan<byte> BlankLine => "\r\n\r\n"u8;

    public static byte[] WriteRequest(LslInfo info) =>
        Block(
            $"{FeedMethod}{Version} {info.Uid}",
            $"Native-Byte-Order: {LittleEndian}",
            "Endian-Performance: 0",
            "Has-IEEE754-Floats: 1",
            $"Supports-Subnormals: {(info.Format is LslFormat.Float32 or LslFormat.Double64 ? 1 : 0)}",
            $"Value-Size: {(info.Format == LslFormat.String ? TextValueSize : info.Format.Bytes())}",
            $"Data-Protocol-Version: {Version}",
            $"Max-Buffer-Length: {(info.RateHz >= 1 ? (int)(BufferSeconds * info.RateHz) : IrregularBufferSamples)}",
            "Max-Chunk-Length: 0",
            $"Hostname: {info.Hostname}",
            $"Source-Id: {info.SourceId}",
            $"Session-Id: {info.SessionId}"
        );

    /// <summary>Null while the request is incomplete.</summary>
    public static FeedReply? Answer(ReadOnlySpan<byte> request, LslInfo info)
    {
        if (request.StartsWith(InfoRequest))
        {
            return new FeedReply(LslInfoXml.Write(info, isFull: true));
        }

        if (ReadBlock(request, out _) is not [var first, .. var headers])
        {
            return null;
        }

        var words = first.StartsWith(FeedMethod, StringComparison.Ordinal) ? first[FeedMethod.Length..].Split(' ') : [];
        if (!int.TryParse(words.FirstOrDefault(), out var version))
        {
            throw new InputException($"{Names.Quote(first)} is no request of LSL 1.10.");
        }

        var dataVersion = int.TryParse(ValueOf(headers, "Data-Protocol-Version"), out var given) ? given : version;
        if (version >= NextMajorVersion || dataVersion < Version)
        {
            return new FeedReply("LSL/110 505 Version not supported"u8.ToArray());
        }

        if (words is [_, { Length: > 0 } uid, ..] && uid != info.Uid)
        {
            return new FeedReply("LSL/110 404 Not found"u8.ToArray());
        }

        var accepted = Block(
            $"LSL/{Version} 200 OK",
            $"UID: {info.Uid}",
            $"Byte-Order: {LittleEndian}",
            "Suppress-Subnormals: 0",
            $"Data-Protocol-Version: {Version}"
        );
        var wantsSamples = int.TryParse(ValueOf(headers, "Max-Buffer-Length"), out var samples) && samples > 0;
        return new FeedReply([.. accepted, .. TestPatterns.Write(info)], wantsSamples);
    }

    /// <summary>The length of the sender's reply, or 0 while it is incomplete.</summary>
    public static int ReadReply(ReadOnlySpan<byte> bytes, LslInfo info, out bool isBigEndian)
    {
        isBigEndian = false;
        if (ReadBlock(bytes, out var length) is not [var first, .. var headers])
        {
            return 0;
        }

        if (first.Split(' ') is not [['L', 'S', 'L', '/', '1', ..], "200", ..])
        {
            throw new InputException($"It answered {Names.Quote(first)}.");
        }

        if (ValueOf(headers, "UID") is { } uid && uid != info.Uid)
        {
            throw new InputException("Another stream answered in its place.");
        }

        if (ValueOf(headers, "Data-Protocol-Version") != $"{Version}")
        {
            throw new InputException("It does not speak LSL 1.10. Give the sender a newer liblsl.");
        }

        isBigEndian = ValueOf(headers, "Byte-Order") switch
        {
            null or "0" or LittleEndian => false,
            BigEndian => true,
            var other => throw new InputException($"It has the unknown byte order {Names.Quote(other)}."),
        };
        return length;
    }

    private static byte[] Block(params string[] lines) =>
        [
            .. Encoding.UTF8.GetBytes(string.Join("\r\n", lines.Select(line => line.ReplaceLineEndings(" ")))),
            .. BlankLine,
        ];

    /// <summary>No lines while the blank one has not come.</summary>
    private static string[] ReadBlock(ReadOnlySpan<byte> bytes, out int length)
    {
        var end = bytes[..Math.Min(bytes.Length, MaxBytes)].IndexOf(BlankLine);
        if (end < 0 && bytes.Length >= MaxBytes)
        {
            throw new InputException($"Its headers are longer than {MaxBytes} bytes.");
        }

        length = end + BlankLine.Length;
        return end < 0 ? [] : Encoding.UTF8.GetString(bytes[..end]).Split("\r\n");
    }

    /// <summary>A semicolon starts a comment.</summary>
    private static string? ValueOf(string[] headers, string name) =>
        headers
            .Select(line => line.Split(';')[0].Split(':', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(parts => parts.Length == 2 && parts[0].Equals(name, StringComparison.OrdinalIgnoreCase))
            ?[1];
}
