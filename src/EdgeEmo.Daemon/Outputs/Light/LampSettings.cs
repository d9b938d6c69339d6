using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>One <c>[[lamp]]</c>.</summary>
/// <param name="Name">Its name in <c>health</c>.</param>
/// <param name="Topic">The lamp's own, without the protocol's suffix.</param>
/// <param name="Interval">The least time between two commands.</param>
internal sealed record LampSettings(
    string Name,
    LampProtocol Protocol,
    string Topic,
    TimeSpan Interval,
    double Brightness,
    TimeSpan Fade
)
{
    public string CommandTopic => Topic + Protocol.CommandSuffix;

    public static LampSettings Read(LightSection section)
    {
        var table = section.Table;
        var type = table.Choice("type", [.. LampProtocol.All.Select(known => known.Name)]);
        var topic = table.Parsed("topic", TopicName.Check);
        var intervalSeconds = table.Number("interval_s", 0.2, 3600);
        var brightness = table.Number("brightness", LightSettings.LeastBrightness, 1) ?? section.Dimmer.Brightness;
        if (type is null || topic is null)
        {
            throw section.Missing(
                type is null ? "type" : "topic",
                "a lamp needs its type and its topic, such as \"wled\" and \"wled/desk\"."
            );
        }

        var protocol = LampProtocol.All.First(known => known.Name == type);
        var interval = TimeSpan.FromSeconds(intervalSeconds ?? protocol.IntervalSeconds);
        return new LampSettings(section.Name, protocol, OwnTopic(topic, protocol), interval, brightness, section.Fade);
    }

    // The command topic is the one that people know, so it may be given whole.
    private static string OwnTopic(string written, LampProtocol protocol) =>
        written.EndsWith(protocol.CommandSuffix, StringComparison.Ordinal)
            ? written[..^protocol.CommandSuffix.Length]
            : written.TrimEnd('/');
}
