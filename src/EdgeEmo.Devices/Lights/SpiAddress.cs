using System.Text.RegularExpressions;
using EdgeEmo.Core;

namespace EdgeEmo.Devices.Lights;

/// <summary>A device as it is named under /dev.</summary>
public readonly partial record struct SpiAddress(int Bus, int ChipSelect)
{
    public static SpiAddress Parse(string text)
    {
        var match = Format().Match(text);
        if (!match.Success)
        {
            throw new InputException(
                $"{Names.Quote(text)} is not an SPI device: write it as under /dev, such as \"spidev0.0\"."
            );
        }

        return new SpiAddress(int.Parse(match.Groups[1].ValueSpan), int.Parse(match.Groups[2].ValueSpan));
    }

    public override string ToString() => $"spidev{Bus}.{ChipSelect}";

    [GeneratedRegex(@"^(?:/dev/)?spidev([0-9]{1,3})\.([0-9]{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex Format();
}
