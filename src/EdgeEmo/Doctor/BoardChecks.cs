using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Doctor;

/// <summary>GPIO, SPI and PWM, where the configuration uses them. No pin is claimed or changed.</summary>
internal sealed class BoardChecks(ConfigTable config, IBoard board, Machine machine)
{
    private const string BootConfig = "/boot/firmware/config.txt";

    private bool UsesPins =>
        config.Table("pins").Keys.Count > 0
        || config.Table("rgb_led").Find("red") is not null
        || config
            .Tables("rule")
            .Append(config.Table("buzzer"))
            .Append(config.Table("button"))
            .Any(table => table.Find("pin") is not null);

    public IEnumerable<CheckResult> Run() => [CheckGpio(), CheckSpi(), CheckPwm()];

    private CheckResult CheckGpio()
    {
        if (!UsesPins)
        {
            return CheckResult.Skipped("gpio", "No pin is configured.");
        }

        var chips = machine
            .List("/dev")
            .Where(node => node.StartsWith("/dev/gpiochip", StringComparison.Ordinal))
            .ToList();
        if (chips.Count > 0 && !chips.Any(machine.CanWrite))
        {
            return machine.Forbidden("gpio", chips[0]);
        }

        try
        {
            board.OpenGpio().Dispose();
            return CheckResult.Ok("gpio", "The chip opens.");
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return CheckResult.Fault(
                "gpio",
                $"The pins cannot be used: {failure.Message}",
                "Mend that, or take the pins out of the configuration. The rest works without them."
            );
        }
    }

    private CheckResult CheckSpi()
    {
        var strip = config.Table("strip");
        return strip.Find("type") is null
            ? CheckResult.Skipped("spi", "No LED strip is configured.")
            : CheckNode(
                "spi",
                $"/dev/{strip.Parsed("spi", SpiAddress.Parse)}",
                $"Add dtparam=spi=on to {BootConfig} and reboot."
            );
    }

    private CheckResult CheckPwm()
    {
        var led = config.Table("pwm_led");
        var findings = new[]
        {
            led.Text("red"),
            led.Text("green"),
            led.Text("blue"),
            config.Table("buzzer").Text("pwm"),
        }
            .OfType<string>()
            .Select(channel =>
                CheckNode(
                    "pwm",
                    $"/sys/class/pwm/pwmchip{PwmAddress.Parse(channel).Chip}/export",
                    $"Add a PWM overlay to {BootConfig} and reboot."
                )
            );
        return findings.MaxBy(finding => finding.Outcome)
            ?? CheckResult.Skipped("pwm", "No PWM channel is configured.");
    }

    private CheckResult CheckNode(string check, string node, string howToEnable) =>
        !machine.Has(node) ? CheckResult.Fault(check, $"There is no {node}.", howToEnable)
        : machine.CanWrite(node) ? CheckResult.Ok(check, $"{node} is there, and may be written.")
        : machine.Forbidden(check, node);
}
