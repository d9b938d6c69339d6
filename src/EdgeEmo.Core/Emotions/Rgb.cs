namespace EdgeEmo.Core.Emotions;

/// <summary>A colour as screens take it (sRGB), written <c>#rrggbb</c>.</summary>
/// <param name="Red">From 0 to 255, with sRGB's gamma.</param>
/// <param name="Green">From 0 to 255, with sRGB's gamma.</param>
/// <param name="Blue">From 0 to 255, with sRGB's gamma.</param>
public readonly record struct Rgb(byte Red, byte Green, byte Blue) : IUtf8SpanFormattable
{
    private const int HexDigits = 6;

    /// <summary>The strongest channel; 0 for black.</summary>
    public byte Peak => Math.Max(Red, Math.Max(Green, Blue));

    /// <summary>
    /// Reads <c>#rrggbb</c>, <c>rrggbb</c> or <c>#rgb</c>. Anything else is an <see cref="InputException"/>.
    /// </summary>
    public static Rgb Parse(string text)
    {
        var digits = text switch
        {
            ['#', var red, var green, var blue] => $"{red}{red}{green}{green}{blue}{blue}",
            ['#', .. var rest] => rest,
            _ => text,
        };
        if (digits.Length != HexDigits || !digits.All(char.IsAsciiHexDigit))
        {
            throw new InputException(
                $"{Names.Quote(text)} is not a colour: write # and six hex digits, such as \"#2ec4a6\"."
            );
        }

        var channels = Convert.FromHexString(digits);
        return new Rgb(channels[0], channels[1], channels[2]);
    }

    /// <summary>The largest difference in any one channel.</summary>
    public int DistanceTo(Rgb other) =>
        Math.Max(Math.Abs(Red - other.Red), Math.Max(Math.Abs(Green - other.Green), Math.Abs(Blue - other.Blue)));

    /// <summary>This colour at a share of 0, the other at 1.</summary>
    public Rgb Toward(Rgb other, double share) =>
        new(Mix(Red, other.Red, share), Mix(Green, other.Green, share), Mix(Blue, other.Blue, share));

    /// <summary>
    /// Writes the seven bytes of <c>#rrggbb</c> without allocating. The format and the provider are ignored.
    /// </summary>
    public bool TryFormat(
        Span<byte> utf8Destination,
        out int bytesWritten,
        ReadOnlySpan<char> format,
        IFormatProvider? provider
    )
    {
        bytesWritten = 1 + HexDigits;
        var packed = (Red << 16) | (Green << 8) | Blue;
        return "#"u8.TryCopyTo(utf8Destination) && packed.TryFormat(utf8Destination[1..], out _, "x6");
    }

    /// <summary><c>#rrggbb</c>, in lower case.</summary>
    public override string ToString() => $"#{Red:x2}{Green:x2}{Blue:x2}";

    private static byte Mix(byte from, byte to, double share) => (byte)Math.Round(double.Lerp(from, to, share));
}
