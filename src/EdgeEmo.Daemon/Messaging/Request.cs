using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Messaging;

/// <summary>The fields of a request. Each getter gives null for a field that is absent or null, and refuses a wrong value.</summary>
internal sealed class Request
{
    public const string TransactionField = "transaction";

    private readonly Dictionary<string, JsonElement> _fields = new(StringComparer.OrdinalIgnoreCase);

    public static Request Parse(ReadOnlySpan<byte> payload, IReadOnlyList<string> knownFields)
    {
        if (payload.Length > Limits.RequestBytes)
        {
            throw new InputException(
                $"The request has {payload.Length} bytes, and the limit is {Limits.RequestBytes}."
            );
        }

        try
        {
            var root = JsonElement.Parse(
                WithoutByteOrderMark(payload),
                new JsonDocumentOptions { MaxDepth = Limits.RequestDepth }
            );
            return root.ValueKind == JsonValueKind.Object
                ? FromObject(root, knownFields)
                : throw new InputException("The request must be a JSON object; {} takes the defaults.");
        }
        catch (Exception malformed) when (malformed is JsonException or InvalidOperationException)
        {
            throw new InputException($"The request is not valid JSON; {{}} takes the defaults. {malformed.Message}");
        }
    }

    /// <summary>The raw JSON of <c>transaction</c>, found even in a request that is too long, too deep or cut short after it.</summary>
    public static byte[]? FindTransaction(ReadOnlySpan<byte> payload)
    {
        const int MaxDepth = 60;
        payload = WithoutByteOrderMark(payload);
        var reader = new Utf8JsonReader(payload, new JsonReaderOptions { MaxDepth = Limits.RequestBytes });
        try
        {
            while (reader.Read())
            {
                if (
                    reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 }
                    && reader.ValueSpan.SequenceEqual("transaction"u8)
                    && reader.Read()
                )
                {
                    var start = (int)reader.TokenStartIndex;
                    reader.Skip();
                    var value = payload[start..(int)reader.BytesConsumed];
                    var isEchoable = value.Length <= Limits.RequestBytes && Utf8.IsValid(value);
                    return
                        isEchoable
                        && JsonElement.Parse(value, new JsonDocumentOptions { MaxDepth = MaxDepth }).ValueKind
                            != JsonValueKind.Null
                        ? value.ToArray()
                        : null;
                }
            }

            return null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public bool Has(string field) => _fields.ContainsKey(field);

    public bool IsText(string field) => _fields.GetValueOrDefault(field).ValueKind == JsonValueKind.String;

    public string? Text(string field) =>
        _fields.TryGetValue(field, out var value) ? TextOf(field, value, "text") : null;

    /// <summary>Text that may become part of a topic or a path.</summary>
    public string? Name(string field) => Text(field) is { } text ? Names.Check(text, $"The {field}") : null;

    public IReadOnlyList<string>? Texts(string field) =>
        !_fields.TryGetValue(field, out var value) ? null
        : value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select(item => TextOf(field, item, "a list of text"))]
        : throw Wrong(field, value, "a list of text");

    public bool? Flag(string field) =>
        !_fields.TryGetValue(field, out var value) ? null
        : value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean()
        : throw Wrong(field, value, "true or false");

    public double? Number(string field, double min, double max) => Number(field, min, max, isWhole: false);

    public int? Integer(string field, int min, int max) => (int?)Number(field, min, max, isWhole: true);

    private static ReadOnlySpan<byte> WithoutByteOrderMark(ReadOnlySpan<byte> payload) =>
        payload.StartsWith("\uFEFF"u8) ? payload[3..] : payload;

    private static Request FromObject(JsonElement root, IReadOnlyList<string> knownFields)
    {
        var request = new Request();
        foreach (var field in root.EnumerateObject().Where(field => field.Name != TransactionField))
        {
            if (!knownFields.Contains(field.Name, StringComparer.OrdinalIgnoreCase))
            {
                var hint =
                    knownFields.Count == 0
                        ? "This action takes none."
                        : $"Did you mean '{Names.Nearest(field.Name, knownFields)}'? The fields are: {string.Join(", ", knownFields)}.";
                throw new InputException($"There is no field {Names.Quote(field.Name)}. {hint}");
            }

            if (field.Value.ValueKind != JsonValueKind.Null && !request._fields.TryAdd(field.Name, field.Value))
            {
                throw new InputException($"The field {Names.Quote(field.Name)} is given twice.");
            }
        }

        return request;
    }

    private static string TextOf(string field, JsonElement value, string expected)
    {
        try
        {
            return value.ValueKind == JsonValueKind.String ? value.GetString()! : throw Wrong(field, value, expected);
        }
        catch (InvalidOperationException)
        {
            throw new InputException($"'{field}' is not valid UTF-8 text.");
        }
    }

    private static InputException Wrong(string field, JsonElement value, string expected)
    {
        var found = Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(value));
        return new InputException($"'{field}' is {Names.Quote(found)}, but must be {expected}.");
    }

    private double? Number(string field, double min, double max, bool isWhole) =>
        !_fields.TryGetValue(field, out var value) ? null
        : value.ValueKind == JsonValueKind.Number
        && value.TryGetDouble(out var number)
        && number >= min
        && number <= max
        && (!isWhole || double.IsInteger(number))
            ? number
        : throw Wrong(field, value, $"a {(isWhole ? "whole " : "")}number from {min} to {max}");
}
