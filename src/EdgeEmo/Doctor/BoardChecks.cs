using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Doctor;

/// <summary>GPIO, SPI and PWM, where the configuration uses them. No pin is claimed or changed.</summary>
internal sealed class BoardChecks(ConfigTable config, IBoard board, Machine machine)
{
    private const string BootConfig = "/boot/firmware/config.txt";

    private bool UsesPins =>
        config.Table("pins").Keys.Count > 0
        || config.Table("rgb_led").Has("red")
        || config.Tables("rule").Any(rule => rule.Has("pin"))
        || config.Table("buzzer").Has("pin")
        || config.Table("button").Has("pin");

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
        if (!strip.Has("type"))
        {
            return CheckResult.Skipped("spi", "No LED strip is configured.");
        }

        var address = strip.Parsed("spi", SpiAddress.Parse);
        return CheckNode("spi", $"/dev/{address}", $"Add dtparam=spi=on to {BootConfig} and reboot.");
    }

    private CheckResult CheckPwm()
    {
        var led = config.Table("pwm_led");
        string?[] channels = [led.Text("red"), led.Text("green"), led.Text("blue"), config.Table("buzzer").Text("pwm")];
        var worst = channels.OfType<string>().Select(CheckPwmChannel).MaxBy(result => result.Outcome);
        return worst ?? CheckResult.Skipped("pwm", "No PWM channel is configured.");
    }

    private CheckResult CheckPwmChannel(string channel)
    {
        const string Folder = "/sys/class/pwm";
        try
        {
            var found = new PwmChips(machine.PathOf(Folder)).Find(PwmAddress.Parse(channel));
            return CheckNode("pwm", $"{Folder}/pwmchip{found.Chip}/export", $"Add a PWM overlay to {BootConfig}.");
        }
        catch (IOException failure)
        {
            return CheckResult.Fault(
                "pwm",
                $"{channel} cannot be used: {failure.Message}",
                "docs/lights.md has the PWM overlay and the channels for each board."
            );
        }
    }

    private CheckResult CheckNode(string check, string node, string howToEnable)
    {
        if (!machine.Has(node))
        {
            return CheckResult.Fault(check, $"There is no {node}.", howToEnable);
        }

        return machine.CanWrite(node)
            ? CheckResult.Ok(check, $"{node} is there, and may be written.")
            : machine.Forbidden(check, node);
    }
}
