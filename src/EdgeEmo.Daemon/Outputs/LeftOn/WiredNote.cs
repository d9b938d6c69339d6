using EdgeEmo.Core.Emotions;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.LeftOn;

/// <summary>All that one run drives on the header, with enough to switch it off without its configuration.</summary>
/// <param name="Boot">The kernel's id of the boot in which it ran.</param>
/// <param name="GpioChip">Null for a Raspberry Pi's header.</param>
internal sealed record WiredNote(
    string Boot,
    string? GpioChip,
    IReadOnlyList<DrivenPin> Pins,
    IReadOnlyList<DrivenPwm> Pwm,
    IReadOnlyList<DrivenStrip> Strips
);

internal interface IDriven
{
    /// <summary>As <see cref="Wiring"/> names it.</summary>
    string Name();

    void SwitchOff(IBoard board);
}

internal sealed record DrivenPin(int Pin, bool ActiveLow) : IDriven
{
    public string Name() => $"GPIO {Pin}";

    // A pin opens at its safe level.
    public void SwitchOff(IBoard board) => new PinGroup(board, [Pin], ActiveLow).Dispose();
}

internal sealed record DrivenPwm(string Channel, int FrequencyHz, bool ActiveLow) : IDriven
{
    public string Name() => Channel;

    public void SwitchOff(IBoard board) =>
        new PwmPin(board, PwmAddress.Parse(Channel), FrequencyHz, ActiveLow).Dispose();
}

internal sealed record DrivenStrip(string Spi, string Type, int Leds, string Order) : IDriven
{
    public const int MaxLeds = 2000;

    public string Name() => Spi;

    public void SwitchOff(IBoard board)
    {
        var protocol = StripProtocol.All.First(known => known.Name == Type);
        var leds = Math.Min(Leds, MaxLeds);
        using var strip = new LedStrip(board, SpiAddress.Parse(Spi), protocol, leds, Order, new Dimmer(1, 1));
        strip.Show(default(Rgb));
    }
}
