using System.Text.Json.Nodes;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>How one kind of lamp is spoken to over MQTT. Lamps apply their own gamma.</summary>
/// <param name="Command">From a colour (black is off), the brightness cap from 0 to 1, and the seconds of fade.</param>
internal sealed record LampProtocol(
    string Name,
    string CommandSuffix,
    string AvailabilitySuffix,
    double IntervalSeconds,
    Func<Rgb, double, double, JsonObject> Command
)
{
    public static IReadOnlyList<LampProtocol> All { get; } =
    [
        new("wled", "/api", "/status", IntervalSeconds: 1, Wled),
        // Every command crosses a slow mesh that the rest of the house shares.
        new("zigbee2mqtt", "/set", "/availability", IntervalSeconds: 3, Zigbee),
    ];

    private static JsonObject Wled(Rgb color, double brightness, double fadeSeconds)
    {
        var tenths = (int)Math.Round(10 * fadeSeconds);
        return color.Peak == 0
            ? new() { ["on"] = false, ["tt"] = tenths }
            : new()
            {
                ["on"] = true,
                ["bri"] = Math.Max(1, (int)Math.Round(255 * brightness)),
                ["tt"] = tenths,
                ["seg"] = new JsonArray(
                    new JsonObject
                    {
                        ["col"] = new JsonArray(new JsonArray((int)color.Red, (int)color.Green, (int)color.Blue)),
                    }
                ),
            };
    }

    // Zigbee keeps only the hue of a colour, so a dim one must be sent as less brightness.
    private static JsonObject Zigbee(Rgb color, double brightness, double fadeSeconds) =>
        color.Peak == 0
            ? new() { ["state"] = "OFF", ["transition"] = fadeSeconds }
            : new()
            {
                ["state"] = "ON",
                ["brightness"] = Math.Max(1, (int)Math.Round(254 * brightness * color.Peak / 255)),
                ["color"] = new JsonObject { ["hex"] = color.ToString() },
                ["transition"] = fadeSeconds,
            };
}
