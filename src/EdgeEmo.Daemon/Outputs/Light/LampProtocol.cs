using System.Text.Json;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>How one kind of lamp is spoken to over MQTT. Lamps apply their own gamma.</summary>
/// <param name="Command">
/// The JSON for a colour (black is off), the brightness cap from 0 to 1, and the seconds of fade.
/// </param>
internal sealed record LampProtocol(
    string Name,
    string CommandSuffix,
    string AvailabilitySuffix,
    double IntervalSeconds,
    Func<Rgb, double, double, byte[]> Command
)
{
    public static IReadOnlyList<LampProtocol> All { get; } =
    [
        new("wled", "/api", "/status", IntervalSeconds: 1, Wled),
        // Every command crosses a slow mesh that the rest of the house shares.
        new("zigbee2mqtt", "/set", "/availability", IntervalSeconds: 3, Zigbee),
    ];

    private static byte[] Wled(Rgb color, double brightness, double fadeSeconds)
    {
        var fadeTenths = (int)Math.Round(10 * fadeSeconds);
        var level = LitLevel(WledCommand.FullBrightness * brightness);
        int[] channels = [color.Red, color.Green, color.Blue];
        var command =
            color.Peak == 0
                ? new WledCommand(IsOn: false, Brightness: null, fadeTenths, Segment: null)
                : new WledCommand(IsOn: true, level, fadeTenths, new WledSegment([channels]));
        return JsonSerializer.SerializeToUtf8Bytes(command, LampCommands.Default.WledCommand);
    }

    private static byte[] Zigbee(Rgb color, double brightness, double fadeSeconds)
    {
        // Zigbee keeps only the hue of a colour, so a dim one must be sent as less brightness.
        var level = LitLevel(ZigbeeCommand.FullBrightness * brightness * color.Peak / byte.MaxValue);
        var command =
            color.Peak == 0
                ? new ZigbeeCommand("OFF", Brightness: null, Color: null, fadeSeconds)
                : new ZigbeeCommand("ON", level, new ZigbeeColor(color.ToString()), fadeSeconds);
        return JsonSerializer.SerializeToUtf8Bytes(command, LampCommands.Default.ZigbeeCommand);
    }

    /// <summary>Never zero, which would switch the lamp off.</summary>
    private static int LitLevel(double level) => Math.Max(1, (int)Math.Round(level));
}
