using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EdgeEmo.Daemon.Messaging;

/// <summary>JSON as every topic and command writes it.</summary>
internal static class Json
{
    /// <summary>Labels and messages stay readable in a terminal. This JSON is never pasted into HTML.</summary>
    public static JsonWriterOptions WriterOptions { get; } =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static byte[] Bytes(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer, WriterOptions))
        {
            write(writer);
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static byte[] Bytes(JsonNode node) => Bytes(writer => node.WriteTo(writer));

    public static JsonArray Array(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    /// <summary>An enum's name on the wire: <c>NoHeadset</c> is <c>no_headset</c>.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => WireNames<T>.ByValue[value];

    private static class WireNames<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
    }
}
