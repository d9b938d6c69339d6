using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Fields;

/// <summary>The field that any request may have. Its reply echoes it, so that a sender can tell its own.</summary>
internal static class Transaction
{
    public const string Field = "transaction";

    /// <summary>The reply around it must stay within the 64 levels that JSON parsers usually take.</summary>
    private const int MaxDepth = 60;

    /// <summary>
    /// Its JSON as written, found even in a request that is too long, too deep or cut short after it.
    /// </summary>
    public static byte[]? Find(ReadOnlySpan<byte> payload)
    {
        payload = RequestFields.WithoutByteOrderMark(payload);
        var reader = new Utf8JsonReader(payload, new JsonReaderOptions { MaxDepth = Limits.RequestBytes });
        try
        {
            if (!MoveToValue(ref reader))
            {
                return null;
            }

            var start = (int)reader.TokenStartIndex;
            reader.Skip();
            var value = payload[start..(int)reader.BytesConsumed];
            return CanBeEchoed(value) ? value.ToArray() : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool MoveToValue(ref Utf8JsonReader reader)
    {
        while (reader.Read())
        {
            var isTopLevelName = reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 };
            if (isTopLevelName && Ascii.Equals(reader.ValueSpan, Field))
            {
                return reader.Read();
            }
        }

        return false;
    }

    private static bool CanBeEchoed(ReadOnlySpan<byte> value) =>
        value.Length <= Limits.RequestBytes
        && Utf8.IsValid(value)
        && JsonElement.Parse(value, new JsonDocumentOptions { MaxDepth = MaxDepth }).ValueKind != JsonValueKind.Null;
}
