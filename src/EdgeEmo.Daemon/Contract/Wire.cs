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

    /// <summary>For a type that <see cref="MessageJson"/> or <see cref="RequestJson"/> lists.</summary>
    public static JsonTypeInfo TypeInfoOf(Type type) =>
        MessageJson.Default.GetTypeInfo(type)
        ?? RequestJson.Default.GetTypeInfo(type)
        ?? throw new NotSupportedException($"{type.Name} is not listed in MessageJson or RequestJson.");

    public static byte[] Bytes<T>(T record)
        where T : class => Bytes(record, (JsonTypeInfo<T>)TypeInfoOf(typeof(T)));

    /// <summary>For a record that is not part of the contract, and so has a context of its own.</summary>
    public static byte[] Bytes<T>(T record, JsonTypeInfo<T> typeInfo)
        where T : class
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, WriterOptions);
        JsonSerializer.Serialize(writer, record, typeInfo);
        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>Passes over unknown keys, and throws <see cref="JsonException"/> for JSON of another shape.</summary>
    public static T Read<T>(ReadOnlySpan<byte> json)
        where T : class =>
        JsonSerializer.Deserialize(json, (JsonTypeInfo<T>)TypeInfoOf(typeof(T)))
        ?? throw new JsonException($"Expected {typeof(T).Name}, but found null.");

    /// <summary>An enum's name on the wire: <c>NoHeadset</c> is <c>no_headset</c>. It allocates nothing.</summary>
    public static string NameOf<T>(T value)
        where T : struct, Enum => EnumNames<T>.ByValue[value];

    private static class EnumNames<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue = Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));
    }
}
