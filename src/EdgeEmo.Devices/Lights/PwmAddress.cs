using System.Text.RegularExpressions;
using EdgeEmo.Core;

namespace EdgeEmo.Devices.Lights;

/// <summary>A channel as it is named under /sys/class/pwm.</summary>
public readonly partial record struct PwmAddress(int Chip, int Channel)
{
    public static PwmAddress Parse(string text) =>
        Format().Match(text) is { Success: true } match
            ? new PwmAddress(int.Parse(match.Groups[1].ValueSpan), int.Parse(match.Groups[2].ValueSpan))
            : throw new InputException(
                $"{Names.Quote(text)} is not a PWM channel: write it as under /sys/class/pwm, such as \"pwmchip0/pwm1\"."
            );

    public override string ToString() => $"pwmchip{Chip}/pwm{Channel}";

    [GeneratedRegex("^(?:/sys/class/pwm/)?pwmchip([0-9]{1,3})/pwm([0-9]{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex Format();
}
