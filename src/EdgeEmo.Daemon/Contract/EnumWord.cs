using System.Text.Json;
using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.Contract;

/// <summary>
/// An enum as a word in snake_case. The library's own converter is several times as large for each enum.
/// </summary>
internal sealed class EnumWord<T> : JsonConverter<T>
    where T : struct, Enum
{
    private static readonly T[] Values = Enum.GetValues<T>();
    private static readonly string[] Words = Array.ConvertAll(
        Enum.GetNames<T>(),
        JsonNamingPolicy.SnakeCaseLower.ConvertName
    );

    public static string Of(T value) => Words[Array.IndexOf(Values, value)];

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var word = reader.GetString();
        var place = Array.IndexOf(Words, word);
        if (place < 0)
        {
            throw new JsonException(
                $"'{word}' is not one of {string.Join(", ", Words)}. Is the daemon of a later version?"
            );
        }

        return Values[place];
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Of(value));
}
