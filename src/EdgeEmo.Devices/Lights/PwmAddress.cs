using System.Text.RegularExpressions;
using EdgeEmo.Core;

namespace EdgeEmo.Devices.Lights;

/// <summary>A channel as it is named under /sys/class/pwm.</summary>
public readonly partial record struct PwmAddress(int Chip, int Channel)
{
    public static PwmAddress Parse(string text)
    {
        var match = Format().Match(text);
        if (!match.Success)
        {
            throw new InputException(
                $"{Names.Quote(text)} is not a PWM channel: "
                    + "write it as under /sys/class/pwm, such as \"pwmchip0/pwm1\"."
            );
        }

        return new PwmAddress(int.Parse(match.Groups[1].ValueSpan), int.Parse(match.Groups[2].ValueSpan));
    }

    public override string ToString() => $"pwmchip{Chip}/pwm{Channel}";

    [GeneratedRegex("^(?:/sys/class/pwm/)?pwmchip([0-9]{1,3})/pwm([0-9]{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex Format();
}
