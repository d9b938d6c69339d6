using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>How to open each configured light and buzzer, and the lamps.</summary>
internal sealed record LightSettings(
    IReadOnlyList<Func<OutputContext, IIndicator>> Devices,
    IReadOnlyList<LampSettings> Lamps
)
{
    private const int MaxLeds = 2000;
    private const double LeastBrightness = 0.01;

    private static readonly string[] Colors = ["red", "green", "blue"];

    /// <summary>Each reads the table of its name, and gives null where that is not in use.</summary>
    private static readonly (string Table, Func<Section, Func<OutputContext, IIndicator>?> Read)[] Kinds =
    [
        ("rgb_led", ReadRgbLed),
        ("pwm_led", ReadPwmLed),
        ("strip", ReadStrip),
        ("buzzer", ReadBuzzer),
    ];

    public static LightSettings Read(ConfigTable config, Wiring wiring)
    {
        var light = config.Table("light");
        var dimmer = new Dimmer(
            light.Number("brightness", LeastBrightness, 1) ?? 0.5,
            light.Number("gamma", 1, 4) ?? 2.2
        );
        var fade = TimeSpan.FromSeconds(light.Number("fade_s", 0, 60) ?? 1);
        return new LightSettings(
            [
                .. Kinds
                    .Select(kind => kind.Read(new Section(kind.Table, config.Table(kind.Table), wiring, dimmer, fade)))
                    .OfType<Func<OutputContext, IIndicator>>(),
            ],
            [
                .. config
                    .Tables("lamp")
                    .Select((table, index) => ReadLamp(new Section($"lamp_{index + 1}", table, wiring, dimmer, fade))),
            ]
        );
    }

    private static Func<OutputContext, IIndicator>? ReadRgbLed(Section section)
    {
        var (pins, isActiveLow) = (
            Array.ConvertAll(Colors, color => section.Wiring.Pin(section.Table, color)),
            section.IsActiveLow
        );
        return pins switch
        {
            [null, null, null] => null,
            [{ } red, { } green, { } blue] => section.Led(
                board => new RgbLed(board, red, green, blue, isActiveLow),
                hasShades: false
            ),
            _ => throw section.Missing(
                Colors[Array.IndexOf(pins, null)],
                "an RGB LED needs a pin for each of red, green and blue."
            ),
        };
    }

    private static Func<OutputContext, IIndicator>? ReadPwmLed(Section section)
    {
        var (channels, isActiveLow) = (
            Array.ConvertAll(Colors, color => section.Wiring.Pwm(section.Table, color)),
            section.IsActiveLow
        );
        var frequencyHz = section.Table.Integer("frequency_hz", 50, 100_000) ?? 500;
        return channels is [null, null, null]
            ? null
            : section.Led(board => new PwmLed(board, channels, frequencyHz, isActiveLow, section.Dimmer));
    }

    private static Func<OutputContext, IIndicator>? ReadStrip(Section section)
    {
        var table = section.Table;
        var type = table.Choice("type", [.. StripProtocol.All.Select(protocol => protocol.Name)]);
        var protocol = StripProtocol.All.FirstOrDefault(protocol => protocol.Name == type) ?? StripProtocol.All[0];
        var (leds, order) = (
            table.Integer("leds", 1, MaxLeds),
            table.Choice("order", protocol.Orders) ?? protocol.Orders[0]
        );
        var address = table.Parsed("spi", SpiAddress.Parse);
        if (type is null || leds is null)
        {
            return type is null && leds is null
                ? null
                : throw section.Missing(
                    type is null ? "type" : "leds",
                    "a strip needs its type and its number of LEDs."
                );
        }

        section.Wiring.ClaimSpi(address, table, "type");
        return section.Led(board => new LedStrip(board, address, protocol, leds.Value, order, section.Dimmer));
    }

    private static Func<OutputContext, IIndicator>? ReadBuzzer(Section section)
    {
        var (table, isActiveLow) = (section.Table, section.IsActiveLow);
        var frequencyHz = table.Integer("frequency_hz", 100, 10_000) ?? 2000;
        Func<IBoard, IOutput<bool>>? open = (section.Wiring.Pin(table, "pin"), section.Wiring.Pwm(table, "pwm")) switch
        {
            (null, null) => null,
            ({ } pin, null) => board => new PinGroup(board, [pin], isActiveLow),
            (null, { } channel) => board => new PwmPin(board, channel, frequencyHz, isActiveLow),
            _ => throw table.Error(
                "pwm",
                "cannot go with buzzer.pin. Use pin for an active buzzer, or pwm for a passive one."
            ),
        };
        return open is null
            ? null
            : context => new Buzzer(
                new RetriedOutput<bool>(section.Name, context, () => open(context.Board)),
                context.Clock
            );
    }

    private static LampSettings ReadLamp(Section section)
    {
        var table = section.Table;
        var (type, topic) = (
            table.Choice("type", [.. LampProtocol.All.Select(protocol => protocol.Name)]),
            table.Parsed("topic", TopicName.Check)
        );
        var (seconds, brightness) = (
            table.Number("interval_s", 0.2, 3600),
            table.Number("brightness", LeastBrightness, 1) ?? section.Dimmer.Brightness
        );
        if (type is null || topic is null)
        {
            throw section.Missing(
                type is null ? "type" : "topic",
                "a lamp needs its type and its topic, such as \"wled\" and \"wled/desk\"."
            );
        }

        // The command topic is the one that people know, so it may be given whole.
        var protocol = LampProtocol.All.First(protocol => protocol.Name == type);
        topic = topic.EndsWith(protocol.CommandSuffix, StringComparison.Ordinal)
            ? topic[..^protocol.CommandSuffix.Length]
            : topic.TrimEnd('/');
        return new LampSettings(
            section.Name,
            protocol,
            topic,
            TimeSpan.FromSeconds(seconds ?? protocol.IntervalSeconds),
            brightness,
            section.Fade
        );
    }

    private sealed record Section(string Name, ConfigTable Table, Wiring Wiring, Dimmer Dimmer, TimeSpan Fade)
    {
        public bool IsActiveLow => Table.Flag("active_low") ?? false;

        public Func<OutputContext, IIndicator> Led(Func<IBoard, IOutput<Rgb>> open, bool hasShades = true) =>
            context => new AnimatedLed(
                new RetriedOutput<Rgb>(Name, context, () => open(context.Board)),
                hasShades ? Fade : null,
                context.Clock
            );

        /// <summary>Call once every key has been read: a misspelt key is the likeliest reason for a missing one.</summary>
        public InputException Missing(string key, string need)
        {
            Table.RejectUnknownKeys();
            return Table.Error(key, $"is missing: {need}");
        }
    }
}
