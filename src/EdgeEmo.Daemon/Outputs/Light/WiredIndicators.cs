using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Outputs.LeftOn;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>
/// Reads the settings of the LEDs and the buzzer on the board's header. A reader asks for every key of its table
/// before it returns, because a key that nobody asked for is refused as unknown.
/// </summary>
internal static class WiredIndicators
{
    private static readonly string[] Colors = ["red", "green", "blue"];

    /// <summary>Each reads the table of its name, and gives null where that is not in use.</summary>
    public static IReadOnlyList<(string Table, Func<LightSection, OpenIndicator?> Read)> Kinds { get; } =
    [("rgb_led", ReadRgbLed), ("pwm_led", ReadPwmLed), ("strip", ReadStrip), ("buzzer", ReadBuzzer)];

    private static OpenIndicator? ReadRgbLed(LightSection section)
    {
        var red = section.Wiring.Pin(section.Table, "red");
        var green = section.Wiring.Pin(section.Table, "green");
        var blue = section.Wiring.Pin(section.Table, "blue");
        var isActiveLow = section.ReadActiveLow();
        if (red is null && green is null && blue is null)
        {
            return null;
        }

        if (red is null || green is null || blue is null)
        {
            var missing = Colors.First(color => section.Table.Find(color) is null);
            throw section.Missing(missing, "an RGB LED needs a pin for each of red, green and blue.");
        }

        int[] pins = [red.Value, green.Value, blue.Value];
        section.Wiring.Drives(pins.Select(pin => new DrivenPin(pin, isActiveLow)));

        // Its pins are only on or off, so it cannot fade.
        return Led(section.Name, fade: null, board => new RgbLed(
            board,
            red.Value,
            green.Value,
            blue.Value,
            isActiveLow
        ));
    }

    private static OpenIndicator? ReadPwmLed(LightSection section)
    {
        var red = section.Wiring.Pwm(section.Table, "red");
        var green = section.Wiring.Pwm(section.Table, "green");
        var blue = section.Wiring.Pwm(section.Table, "blue");
        var isActiveLow = section.ReadActiveLow();
        var frequencyHz = section.Table.Integer("frequency_hz", 50, 100_000) ?? 500;
        if (red is null && green is null && blue is null)
        {
            return null;
        }

        PwmAddress?[] channels = [red, green, blue];
        var wired = channels.OfType<PwmAddress>();
        section.Wiring.Drives(wired.Select(channel => new DrivenPwm($"{channel}", frequencyHz, isActiveLow)));
        return Led(section.Name, section.Fade, board => new PwmLed(
            board,
            channels,
            frequencyHz,
            isActiveLow,
            section.Dimmer
        ));
    }

    private static OpenIndicator? ReadStrip(LightSection section)
    {
        var table = section.Table;
        var type = table.Choice("type", [.. StripProtocol.All.Select(known => known.Name)]);
        var protocol = StripProtocol.All.FirstOrDefault(known => known.Name == type) ?? StripProtocol.All[0];
        var leds = table.Integer("leds", 1, DrivenStrip.MaxLeds);
        var order = table.Choice("order", protocol.Orders) ?? protocol.Orders[0];
        var address = table.Parsed("spi", SpiAddress.Parse);
        if (type is null && leds is null)
        {
            return null;
        }

        if (type is null || leds is null)
        {
            throw section.Missing(type is null ? "type" : "leds", "a strip needs its type and its number of LEDs.");
        }

        section.Wiring.ClaimSpi(address, table, "type");
        section.Wiring.Drives(new DrivenStrip($"{address}", type, leds.Value, order));
        return Led(section.Name, section.Fade, board => new LedStrip(
            board,
            address,
            protocol,
            leds.Value,
            order,
            section.Dimmer
        ));
    }

    private static OpenIndicator? ReadBuzzer(LightSection section)
    {
        var table = section.Table;
        var isActiveLow = section.ReadActiveLow();
        var frequencyHz = table.Integer("frequency_hz", 100, 10_000) ?? 2000;
        var pin = section.Wiring.Pin(table, "pin");
        var channel = section.Wiring.Pwm(table, "pwm");
        if (pin is not null && channel is not null)
        {
            throw table.Error(
                "pwm",
                "cannot go with buzzer.pin. Use pin for an active buzzer, or pwm for a passive one."
            );
        }

        if (pin is not null)
        {
            section.Wiring.Drives(new DrivenPin(pin.Value, isActiveLow));
            return Sound(section.Name, board => new PinGroup(board, [pin.Value], isActiveLow));
        }

        if (channel is not null)
        {
            section.Wiring.Drives(new DrivenPwm($"{channel}", frequencyHz, isActiveLow));
            return Sound(section.Name, board => new PwmPin(board, channel.Value, frequencyHz, isActiveLow));
        }

        return null;
    }

    private static OpenIndicator Led(string name, TimeSpan? fade, Func<IBoard, IOutput<Rgb>> open) =>
        context => new AnimatedLed(new RetriedOutput<Rgb>(name, context, open), fade, context.Clock);

    private static OpenIndicator Sound(string name, Func<IBoard, IOutput<bool>> open) =>
        context => new Buzzer(new RetriedOutput<bool>(name, context, open), context.Clock);
}
