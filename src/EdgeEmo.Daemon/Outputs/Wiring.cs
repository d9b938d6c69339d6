using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Daemon.Outputs.LeftOn;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>Reads pins and channels from the configuration, and refuses to give one out twice.</summary>
internal sealed class Wiring(ConfigTable gpio)
{
    private const int LastHeaderPin = 27;
    private const int LastLine = 511;

    // The pins of a Raspberry Pi's first SPI bus.
    private const int SpiDataPin = 10;
    private const int SpiClockPin = 11;
    private const int SpiFirstSelectPin = 8;
    private const int SpiSecondSelectPin = 7;

    private readonly Dictionary<string, (ConfigTable Table, string Key)> _owners = [];
    private readonly List<IDriven> _driven = [];

    /// <summary>Null finds a Raspberry Pi's header.</summary>
    public string? Chip { get; } = ReadChip(gpio);

    /// <summary>The outputs that a crash could leave on.</summary>
    public IReadOnlyList<IDriven> Driven => _driven;

    public void Drives(params IEnumerable<IDriven> outputs) => _driven.AddRange(outputs);

    public bool IsClaimed(string resource) => _owners.ContainsKey(resource);

    public int? Pin(ConfigTable table, string key)
    {
        var pin = table.Integer(key, 0, LastLine);
        if (pin > LastHeaderPin && Chip is null)
        {
            throw table.Error(
                key,
                $"is {pin}, but a Raspberry Pi has GPIO 0 to {LastHeaderPin}. "
                    + "Write the GPIO (BCM) number, not the place on the header."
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
            var selectPin = address.ChipSelect == 0 ? SpiFirstSelectPin : SpiSecondSelectPin;
            Claim($"GPIO {SpiDataPin}", table, key);
            Claim($"GPIO {SpiClockPin}", table, key);
            Claim($"GPIO {selectPin}", table, key);
        }
    }

    private static string? ReadChip(ConfigTable table)
    {
        if (table.Find("chip")?.Content is double)
        {
            return $"gpiochip{table.Integer("chip", 0, 999)}";
        }

        var name = table.Text("chip");
        return "auto".Equals(name, StringComparison.OrdinalIgnoreCase) ? null : name;
    }

    private void Claim(string resource, ConfigTable table, string key)
    {
        if (!_owners.TryAdd(resource, (table, key)))
        {
            string Clash(ConfigTable with, string at) =>
                $"needs {resource}, which {with.PathOf(at)} ({with.OriginOf(at)}) already uses. Give each its own.";

            var (owner, ownerKey) = _owners[resource];
            throw table.Error(key, Clash(owner, ownerKey), new FieldFault(owner.FieldOf(ownerKey), Clash(table, key)));
        }
    }
}
