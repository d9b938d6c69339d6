using System.Buffers.Text;
using System.Text.Json;

namespace EdgeEmo.Daemon.Publishers;

/// <summary>
/// Writes a number with three decimals at most. It counts in thousandths, because finding a double's shortest digits
/// takes several times as long.
/// </summary>
internal static class RoundedNumber
{
    private const int Decimals = 3;
    private const int Thousand = 1000;

    /// <summary>Beyond this a double has no exact thousandths.</summary>
    private const double LargestCounted = 1e12;

    /// <summary>Whatever is not finite is written as null.</summary>
    public static void Write(Utf8JsonWriter writer, double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            writer.WriteNullValue();
        }
        else if (Math.Abs(number) >= LargestCounted)
        {
            writer.WriteNumberValue(Math.Round(number, Decimals));
        }
        else
        {
            Span<byte> text = stackalloc byte[24];
            var length = Format((long)Math.Round(number * Thousand), text);
            writer.WriteRawValue(text[..length], skipInputValidation: true);
        }
    }

    private static int Format(long thousandths, Span<byte> text)
    {
        var length = 0;
        if (thousandths < 0)
        {
            text[length++] = (byte)'-';
        }

        var (whole, rest) = Math.DivRem(Math.Abs(thousandths), Thousand);
        Utf8Formatter.TryFormat(whole, text[length..], out var digits);
        length += digits;
        if (rest != 0)
        {
            text[length++] = (byte)'.';
        }

        while (rest != 0)
        {
            (var digit, rest) = Math.DivRem(rest * 10, Thousand);
            text[length++] = (byte)('0' + digit);
        }

        return length;
    }
}
