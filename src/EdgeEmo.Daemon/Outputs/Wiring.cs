using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>Reads pins and channels from the configuration, and refuses to give one out twice.</summary>
internal sealed class Wiring(ConfigTable gpio)
{
    private const int LastHeaderPin = 27;
    private const int LastLine = 511;

    private readonly Dictionary<string, string> _owners = [];

    /// <summary>Null finds a Raspberry Pi's header.</summary>
    public string? Chip { get; } =
        gpio.Find("chip")?.Content is double ? $"gpiochip{gpio.Integer("chip", 0, 999)}"
        : gpio.Text("chip") is { } name && !name.Equals("auto", StringComparison.OrdinalIgnoreCase) ? name
        : null;

    public int? Pin(ConfigTable table, string key)
    {
        var pin = table.Integer(key, 0, LastLine);
        if (pin > LastHeaderPin && Chip is null)
        {
            throw table.Error(
                key,
                $"is {pin}, but a Raspberry Pi has GPIO 0 to {LastHeaderPin}. Write the GPIO (BCM) number, not the place on the header."
            );
        }

        if (pin is not null)
        {
            Claim($"GPIO {pin}", table, key);
        }

        return pin;
    }

    public PwmAddress? Pwm(ConfigTable table, string key)
    {
        var address = table.Parsed<PwmAddress?>(key, text => PwmAddress.Parse(text));
        if (address is not null)
        {
            Claim(address.Value.ToString(), table, key);
        }

        return address;
    }

    public void ClaimSpi(SpiAddress address, ConfigTable table, string key)
    {
        if (address.Bus == 0 && Chip is null)
        {
            // Data, clock and chip select.
            foreach (var pin in (int[])[10, 11, address.ChipSelect == 0 ? 8 : 7])
            {
                Claim($"GPIO {pin}", table, key);
            }
        }
    }

    private void Claim(string resource, ConfigTable table, string key)
    {
        if (!_owners.TryAdd(resource, $"{table.PathOf(key)} ({table.OriginOf(key)})"))
        {
            throw table.Error(key, $"needs {resource}, which {_owners[resource]} already uses. Give each its own.");
        }
    }
}
