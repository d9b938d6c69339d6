namespace EdgeEmo.Devices.Lights;

/// <summary>
/// Draws the WS2812's pulses with SPI bits: 1000 is a zero and 1110 is a one.
/// So every byte ends low, and a pause between bytes lengthens only a gap, which the LED forgives.
/// </summary>
internal sealed class Ws2812Protocol : StripProtocol
{
    private const int BytesPerChannel = 4;

    /// <summary>128 x 8 bits x 303 ns is 310 µs, and newer chips need 280 to latch.</summary>
    private const int ResetBytes = 128;

    public override string Name => "ws2812";

    public override IReadOnlyList<string> Orders { get; } = ["grb", "rgb", "rbg", "gbr", "brg", "bgr", "grbw", "rgbw"];

    /// <summary>
    /// Pulses of 303 and 909 ns, which stay within the data sheets when a Pi rounds the clock down to its next divider.
    /// </summary>
    internal override int ClockHz => 3_300_000;

    /// <summary>The line may idle high, which the first LED would read as a bit of green.</summary>
    internal override int LeadingBytes => ResetBytes;

    internal override int TrailingBytes(int leds) => ResetBytes;

    internal override int BytesPerLed(int channels) => channels * BytesPerChannel;

    internal override void Encode(ReadOnlySpan<byte> channels, Span<byte> led)
    {
        ReadOnlySpan<byte> pulsesOfTwoBits = [0b1000_1000, 0b1000_1110, 0b1110_1000, 0b1110_1110];
        for (var i = 0; i < led.Length; i++)
        {
            // Each byte sent carries two bits of a channel, the highest first.
            var shift = 6 - (2 * (i % BytesPerChannel));
            var twoBits = (channels[i / BytesPerChannel] >> shift) & 0b11;
            led[i] = pulsesOfTwoBits[twoBits];
        }
    }
}
