namespace EdgeEmo.Devices.Lights;

/// <summary>The kernel's PWM chips. Their numbers differ between boards and kernels; their devices do not.</summary>
/// <param name="folder">Where the kernel lists them.</param>
public sealed class PwmChips(string folder = "/sys/class/pwm")
{
    private const string Prefix = "pwmchip";
    private const string BootConfig = "/boot/firmware/config.txt";

    /// <summary>The header's PWM block in a Pi 5's RP1. Its second block drives the fan.</summary>
    private const string Pi5Device = "1f00098000.pwm";

    /// <summary>The same block at the addresses of a Pi 3 or Zero 2 W, and of a Pi 4.</summary>
    private static readonly string[] EarlierDevices = ["3f20c000.pwm", "fe20c000.pwm"];

    /// <summary>The chip and channel, which exist. Otherwise an <see cref="IOException"/> says what to do.</summary>
    public PwmAddress Find(PwmAddress address)
    {
        var found = address.Gpio is { } pin ? FindPin(pin) : address;
        var chip = Path.Combine(folder, Prefix + found.Chip);
        if (!Directory.Exists(chip))
        {
            throw new IOException($"there is no {chip}. Add a PWM overlay to {BootConfig} and reboot.{Describe()}");
        }

        if (ChannelsOf(found.Chip) is { } channels && found.Channel >= channels)
        {
            throw new IOException($"{Prefix}{found.Chip} has no pwm{found.Channel}.{Describe()}");
        }

        return found;
    }

    private static int? HardwareChannel(string? device, int pin)
    {
        int? channel = pin switch
        {
            12 => 0,
            13 => 1,
            18 => 2,
            19 => 3,
            _ => null,
        };
        if (device == Pi5Device)
        {
            return channel;
        }

        return EarlierDevices.Contains(device) ? channel % 2 : null;
    }

    private PwmAddress FindPin(int pin)
    {
        // A pwm-gpio overlay names its device after its pin, in hex.
        foreach (var chip in Numbers().Where(chip => DeviceOf(chip) == $"pwm_gpio@{pin:x}"))
        {
            return new PwmAddress(chip, Channel: 0);
        }

        foreach (var chip in Numbers())
        {
            if (HardwareChannel(DeviceOf(chip), pin) is { } channel)
            {
                return new PwmAddress(chip, channel);
            }
        }

        throw new IOException(
            $"no PWM chip drives GPIO {pin}. Add dtoverlay=pwm-gpio,gpio={pin} to {BootConfig} and reboot."
        );
    }

    private IEnumerable<int> Numbers()
    {
        var entries = Directory.Exists(folder) ? Directory.GetDirectories(folder, Prefix + "*") : [];
        return entries.Select(entry => NumberIn(Path.GetFileName(entry)[Prefix.Length..])).OfType<int>().Order();
    }

    private static int? NumberIn(string text) => int.TryParse(text, out var number) ? number : null;

    private string? DeviceOf(int chip) =>
        Path.GetFileName(new FileInfo(Path.Combine(folder, Prefix + chip, "device")).LinkTarget);

    private int? ChannelsOf(int chip)
    {
        var path = Path.Combine(folder, Prefix + chip, "npwm");
        return File.Exists(path) ? NumberIn(File.ReadAllText(path)) : null;
    }

    private string Describe()
    {
        var chips = Numbers().Select(chip => $"{Prefix}{chip} ({DeviceOf(chip)}, pwm0 to pwm{ChannelsOf(chip) - 1})");
        var list = string.Join(", ", chips);
        return list.Length == 0 ? "" : $" This machine has {list}.";
    }
}
