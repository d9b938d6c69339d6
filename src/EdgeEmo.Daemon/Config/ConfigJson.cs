using System.Buffers;
using System.Text;
using System.Text.Json;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Config;

/// <summary>
/// Turns the page's JSON into the same tables as <see cref="ConfigFile"/> makes, so that one reader checks both.
/// </summary>
internal static class ConfigJson
{
    public const string Origin = "Set on the page";

    /// <summary>The value for a key of the table. JSON's null gives null.</summary>
    public static ConfigValue? Read(JsonElement json, ConfigTable table, string key)
    {
        try
        {
            return json.ValueKind == JsonValueKind.Null
                ? null
                : FromThePage(ContentOf(json, table.PathOf(key), table.FieldOf(key)));
        }
        catch (InvalidOperationException)
        {
            throw table.Error(key, "is not valid UTF-8 text.");
        }
    }

    public static ConfigValue FromThePage(object content) => new(content, Origin, Source: SettingSource.Page);

    /// <summary>Keys are sorted and in lower case, so that equal settings give equal JSON.</summary>
    public static RawJson Write(object content)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, Wire.WriterOptions);
        Write(writer, content);
        writer.Flush();
        return new RawJson(buffer.WrittenSpan.ToArray());
    }

    /// <summary>Equal for tables that say the same, wherever each was written.</summary>
    public static string Signature(this ConfigTable table) => Encoding.UTF8.GetString(Write(table).Utf8);

    private static object ContentOf(JsonElement json, string path, string field) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => TableOf(json, path, field),
            JsonValueKind.Array => json.EnumerateArray()
                .Select((item, index) => ContentOf(item, path, $"{field}.{index + 1}"))
                .ToList(),
            JsonValueKind.Number => json.TryGetDouble(out var number) ? number : double.NaN,
            JsonValueKind.True or JsonValueKind.False => json.GetBoolean(),
            _ => json.GetString() ?? "",
        };

    private static ConfigTable TableOf(JsonElement json, string path, string field)
    {
        var table = new ConfigTable(path, Origin, field);
        foreach (var entry in json.EnumerateObject())
        {
            if (Read(entry.Value, table, entry.Name) is { } value)
            {
                table.Add(entry.Name, value);
            }
        }

        return table;
    }

    private static void Write(Utf8JsonWriter writer, object content)
    {
        switch (content)
        {
            case ConfigTable table:
                writer.WriteStartObject();
                foreach (var key in table.Keys.Order(StringComparer.OrdinalIgnoreCase))
                {
                    writer.WritePropertyName(key.ToLowerInvariant());
                    Write(writer, table.Peek(key)!.Content);
                }

                writer.WriteEndObject();
                break;
            case List<object> items:
                writer.WriteStartArray();
                items.ForEach(item => Write(writer, item));
                writer.WriteEndArray();
                break;
            case double number when double.IsFinite(number):
                writer.WriteNumberValue(number);
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            default:
                writer.WriteStringValue(content.ToString());
                break;
        }
    }
}
