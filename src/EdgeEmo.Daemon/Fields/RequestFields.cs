using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Fields;

/// <summary>The fields of a request. Their names match in any letter case, and null counts as absent.</summary>
internal sealed class RequestFields : FieldReader
{
    private readonly Dictionary<string, JsonElement> _fields = new(StringComparer.OrdinalIgnoreCase);

    protected override bool TakesOneValueAsList => false;

    /// <param name="knownFields">Any other field is refused, apart from the transaction.</param>
    /// <param name="advice">What to do instead, for fields that people expect here.</param>
    public static RequestFields Parse(
        ReadOnlySpan<byte> payload,
        IReadOnlyList<string> knownFields,
        IReadOnlyDictionary<string, string>? advice = null
    )
    {
        if (payload.Length > Limits.RequestBytes)
        {
            // The link to the broker cuts a request short soon after this size.
            var size = payload.Length > 4_000_000 ? "over 4 MB" : $"{payload.Length} bytes";
            throw new InputException($"The request has {size}, and the limit is {Limits.RequestBytes}.");
        }

        try
        {
            var options = new JsonDocumentOptions { MaxDepth = Limits.RequestDepth };
            var root = JsonElement.Parse(WithoutByteOrderMark(payload), options);
            if (root.ValueKind != JsonValueKind.Object)
            {
                throw new InputException("The request must be a JSON object; {} takes the defaults.");
            }

            var request = new RequestFields();
            foreach (var field in root.EnumerateObject().Where(field => field.Name != Transaction.Field))
            {
                request.Add(field, knownFields, advice?.GetValueOrDefault(field.Name.ToLowerInvariant()));
            }

            return request;
        }
        catch (Exception malformed) when (malformed is JsonException or InvalidOperationException)
        {
            throw new InputException($"The request is not valid JSON; {{}} takes the defaults. {malformed.Message}");
        }
    }

    public static ReadOnlySpan<byte> WithoutByteOrderMark(ReadOnlySpan<byte> payload)
    {
        var mark = Encoding.UTF8.Preamble;
        return payload.StartsWith(mark) ? payload[mark.Length..] : payload;
    }

    public override T Checked<T>(string key, Func<T> check) => check();

    protected override object? ContentOf(string key)
    {
        if (!_fields.TryGetValue(key, out var value))
        {
            return null;
        }

        return value.ValueKind switch
        {
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),
            JsonValueKind.Number when value.TryGetDouble(out var number) => number,
            JsonValueKind.Array => value.EnumerateArray().Select(item => TextOrElement(key, item)).ToList(),
            _ => TextOrElement(key, value),
        };
    }

    protected override InputException Refusal(string key, object found, string expected)
    {
        var element = found is JsonElement item ? item : _fields[key];
        var asWritten = Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(element));
        return new InputException($"'{key}' is {Names.Quote(asWritten)}, but must be {expected}.");
    }

    private static object TextOrElement(string key, JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.String ? value.GetString()! : value;
        }
        catch (InvalidOperationException)
        {
            throw new InputException($"'{key}' is not valid UTF-8 text.");
        }
    }

    private void Add(JsonProperty field, IReadOnlyList<string> knownFields, string? advice)
    {
        if (!knownFields.Contains(field.Name, StringComparer.OrdinalIgnoreCase))
        {
            var fields =
                knownFields.Count == 0
                    ? "This action takes none."
                    : $"The fields are: {string.Join(", ", knownFields)}.";
            var hint = advice is null ? Names.Suggestion(field.Name, knownFields) : $" {advice}";
            throw new InputException($"There is no field {Names.Quote(field.Name)}.{hint} {fields}");
        }

        if (field.Value.ValueKind == JsonValueKind.Null)
        {
            return;
        }

        if (!_fields.TryAdd(field.Name, field.Value))
        {
            throw new InputException($"The field {Names.Quote(field.Name)} is given twice.");
        }
    }
}
