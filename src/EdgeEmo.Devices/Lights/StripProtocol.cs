namespace EdgeEmo.Devices.Lights;

/// <summary>
/// How one family of addressable LEDs takes its colours over SPI. Every byte around the LEDs' own is zero.
/// </summary>
public abstract class StripProtocol
{
    public static IReadOnlyList<StripProtocol> All { get; } = [new Ws2812Protocol(), new Apa102Protocol()];

    public abstract string Name { get; }

    /// <summary>The orders of colours that such strips come in, the usual one first.</summary>
    public abstract IReadOnlyList<string> Orders { get; }

    internal abstract int ClockHz { get; }

    internal abstract int LeadingBytes { get; }

    internal abstract int TrailingBytes(int leds);

    internal abstract int BytesPerLed(int channels);

    internal abstract void Encode(ReadOnlySpan<byte> channels, Span<byte> led);
}
