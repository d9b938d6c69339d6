using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <param name="Name">The device's name in Home Assistant. Null makes one from its id.</param>
/// <param name="IntervalSeconds">The least time between two updates of the numbers.</param>
/// <param name="RowsPerDay">How many changes of an entity the summary may cause.</param>
internal sealed record HomeAssistantSettings(
    bool IsEnabled,
    string Prefix,
    string BirthTopic,
    string? Name,
    int IntervalSeconds,
    int RowsPerDay
)
{
    public static HomeAssistantSettings Read(ConfigTable table) =>
        new(
            table.Flag("enabled") ?? true,
            table.Parsed("prefix", prefix => TopicName.Check(prefix.TrimEnd('/'))) ?? "homeassistant",
            table.Parsed("birth_topic", TopicName.Check) ?? "homeassistant/status",
            table.Text("name"),
            table.Integer("interval_s", 1, 3600) ?? 15,
            table.Integer("rows_per_day", 5000, 1_000_000) ?? 15_000
        );
}
