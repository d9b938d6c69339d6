namespace EdgeEmo.Core.Emotions;

/// <summary>A colour as screens take it (sRGB), written <c>#rrggbb</c>.</summary>
public readonly record struct Rgb(byte Red, byte Green, byte Blue) : IUtf8SpanFormattable
{
    /// <summary>The strongest channel; 0 for black.</summary>
    public byte Peak => Math.Max(Red, Math.Max(Green, Blue));

    /// <summary>Also takes <c>rrggbb</c> and <c>#rgb</c>.</summary>
    public static Rgb Parse(string text)
    {
        var digits =
            text is ['#', var red, var green, var blue] ? $"{red}{red}{green}{green}{blue}{blue}"
            : text is ['#', .. var rest] ? rest
            : text;
        return digits.Length == 6 && digits.All(char.IsAsciiHexDigit) && Convert.FromHexString(digits) is var channels
            ? new Rgb(channels[0], channels[1], channels[2])
            : throw new InputException(
                $"{Names.Quote(text)} is not a colour: write # and six hex digits, such as \"#2ec4a6\"."
            );
    }

    /// <summary>The largest difference in any one channel.</summary>
    public int DistanceTo(Rgb other) =>
        Math.Max(Math.Abs(Red - other.Red), Math.Max(Math.Abs(Green - other.Green), Math.Abs(Blue - other.Blue)));

    /// <summary>This colour at a share of 0, the other at 1.</summary>
    public Rgb Toward(Rgb other, double share) =>
        new(Mix(Red, other.Red, share), Mix(Green, other.Green, share), Mix(Blue, other.Blue, share));

    public bool TryFormat(
        Span<byte> utf8Destination,
        out int bytesWritten,
        ReadOnlySpan<char> format,
        IFormatProvider? provider
    )
    {
        bytesWritten = 7;
        return "#"u8.TryCopyTo(utf8Destination)
            && ((Red << 16) | (Green << 8) | Blue).TryFormat(utf8Destination[1..], out _, "x6");
    }

    public override string ToString() => $"#{Red:x2}{Green:x2}{Blue:x2}";

    private static byte Mix(byte from, byte to, double share) => (byte)Math.Round(double.Lerp(from, to, share));
}
