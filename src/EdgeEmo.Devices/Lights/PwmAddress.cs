using System.Text.RegularExpressions;
using EdgeEmo.Core;

namespace EdgeEmo.Devices.Lights;

/// <summary>A channel as it is named under /sys/class/pwm, or by the pin that it drives.</summary>
public readonly partial record struct PwmAddress(int Chip, int Channel)
{
    /// <summary>Where it is set, <see cref="PwmChips.Find"/> gives the chip and the channel.</summary>
    public int? Gpio { get; private init; }

    public static PwmAddress Parse(string text)
    {
        if (PinFormat().Match(text) is { Success: true } pin)
        {
            return new PwmAddress { Gpio = int.Parse(pin.Groups[1].ValueSpan) };
        }

        var match = Format().Match(text);
        if (!match.Success)
        {
            throw new InputException(
                $"{Names.Quote(text)} is not a PWM channel: "
                    + "name its pin, such as \"gpio18\", "
                    + "or write it as under /sys/class/pwm, such as \"pwmchip0/pwm1\"."
            );
        }

        return new PwmAddress(int.Parse(match.Groups[1].ValueSpan), int.Parse(match.Groups[2].ValueSpan));
    }

    public override string ToString() => Gpio is null ? $"pwmchip{Chip}/pwm{Channel}" : $"GPIO {Gpio}";

    [GeneratedRegex("^gpio ?([0-9]{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex PinFormat();

    [GeneratedRegex("^(?:/sys/class/pwm/)?pwmchip([0-9]{1,3})/pwm([0-9]{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex Format();
}
