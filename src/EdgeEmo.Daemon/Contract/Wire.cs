using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace EdgeEmo.Daemon.Contract;

/// <summary>Turns records into JSON and back, in the one way that every topic, route and command does it.</summary>
internal static class Wire
{
    /// <summary>Labels and messages stay readable in a terminal. This JSON is never pasted into HTML.</summary>
    public static JsonWriterOptions WriterOptions { get; } =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>For a record that <see cref="MessageJson"/> or <see cref="RequestJson"/> lists.</summary>
    public static byte[] Bytes<T>(T record)
        where T : class
    {
        var typeInfo = MessageJson.Default.GetTypeInfo(typeof(T))
            ?? RequestJson.Default.GetTypeInfo(typeof(T))
            ?? throw new NotSupportedException($"{typeof(T).Name} is not listed in MessageJson or RequestJson.");
        return Bytes(record, (JsonTypeInfo<T>)typeInfo);
    }

    /// <summary>For a record that is not part of the contract, and so has a context of its own.</summary>
    public static byte[] Bytes<T>(T record, JsonTypeInfo<T> typeInfo)
        where T : class
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, WriterOptions);

        // The generated writer is called directly. JsonSerializer passes it over once a context has converters, and
        // its general way keeps megabytes more of the program in memory.
        typeInfo.SerializeHandler!(writer, record);
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>
    /// For a record that <see cref="ReadingJson"/> lists. It passes over unknown keys, and throws
    /// <see cref="JsonException"/> for JSON of another shape.
    /// </summary>
    public static T Read<T>(ReadOnlySpan<byte> json)
        where T : class
    {
        var typeInfo = ReadingJson.Default.GetTypeInfo(typeof(T))
            ?? throw new NotSupportedException($"{typeof(T).Name} is not listed in ReadingJson.");
        return JsonSerializer.Deserialize(json, (JsonTypeInfo<T>)typeInfo)
            ?? throw new JsonException($"Expected {typeof(T).Name}, but found null.");
    }

    /// <summary>An enum's name on the wire: <c>NoHeadset</c> is <c>no_headset</c>. It allocates nothing.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => EnumWord<T>.Of(value);
}
