using EdgeEmo.Core;

namespace EdgeEmo.Devices.Emotiv;

public sealed record DongleOptions
{
    /// <summary>
    /// Picks one of several dongles. For a capture, or a dongle that hides its serial, the key is made from it.
    /// </summary>
    public string? Serial { get; init; }

    /// <summary><c>epoc</c> or <c>insight</c>, which can share a key; null or <c>auto</c> asks the dongle.</summary>
    public string? Model { get; init; }

    /// <summary>For a capture of an EPOC X with firmware 073F or later, whose key is made from it.</summary>
    public byte[]? FeatureReport { get; init; }

    /// <summary>Null where the user left it open.</summary>
    internal bool? IsInsight =>
        Model?.Trim().ToLowerInvariant() switch
        {
            null or "" or "auto" => null,
            "epoc" => false,
            "insight" => true,
            _ => throw new InputException(
                $"The headset model {Names.Quote(Model)} is not known: use auto, epoc or insight."
            ),
        };

    internal string? TrimmedSerial => string.IsNullOrWhiteSpace(Serial) ? null : Serial.Trim();

    /// <summary>Reads a feature report as users type it: hexadecimal bytes, with or without separators.</summary>
    public static byte[] ParseFeatureReport(string text)
    {
        var digits = string.Concat(
            text.Replace("0x", "", StringComparison.OrdinalIgnoreCase)
                .Where(letter => !char.IsWhiteSpace(letter) && letter is not (',' or ':' or '-'))
        );
        if (digits.Length == 0 || digits.Length % 2 != 0 || !digits.All(char.IsAsciiHexDigit))
        {
            throw new InputException(
                $"The feature report {Names.Quote(text)} is not hexadecimal: give its 17 bytes as 34 digits."
            );
        }

        return Convert.FromHexString(digits);
    }
}
