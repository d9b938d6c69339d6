using System.Device.Spi;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Devices.Lights;

/// <summary>A strip or ring of addressable LEDs, all in one colour.</summary>
public sealed class LedStrip : IOutput<Rgb>
{
    /// <summary>A Pi sends shorter frames without DMA, and so with pauses.</summary>
    private const int LeastFrameBytes = 96;

    private readonly StripProtocol _protocol;
    private readonly int _leds;
    private readonly string _order;
    private readonly Dimmer _dimmer;
    private readonly int _ledBytes;
    private readonly byte[] _frame;
    private readonly SpiDevice _spi;

    /// <param name="order">One of the protocol's <see cref="StripProtocol.Orders"/>.</param>
    public LedStrip(IBoard board, SpiAddress address, StripProtocol protocol, int leds, string order, Dimmer dimmer)
    {
        _protocol = protocol;
        _leds = leds;
        _order = order;
        _dimmer = dimmer;
        _ledBytes = protocol.BytesPerLed(order.Length);
        var neededBytes = protocol.LeadingBytes + (leds * _ledBytes) + protocol.TrailingBytes(leds);
        _frame = new byte[Math.Max(LeastFrameBytes, neededBytes)];
        _spi = board.OpenSpi(address, protocol.ClockHz, _frame.Length);
    }

    public void Show(Rgb value)
    {
        Span<byte> channels = stackalloc byte[_order.Length];
        for (var i = 0; i < channels.Length; i++)
        {
            var channel = _order[i] switch
            {
                'r' => value.Red,
                'g' => value.Green,
                'b' => value.Blue,
                _ => (byte)0,
            };
            channels[i] = (byte)Math.Round(255 * _dimmer.DutyOf(channel));
        }

        var first = _frame.AsSpan(_protocol.LeadingBytes, _ledBytes);
        _protocol.Encode(channels, first);
        for (var led = 1; led < _leds; led++)
        {
            first.CopyTo(_frame.AsSpan(_protocol.LeadingBytes + (led * _ledBytes)));
        }

        _spi.Write(_frame);
    }

    public void Dispose() => _spi.Dispose();
}
