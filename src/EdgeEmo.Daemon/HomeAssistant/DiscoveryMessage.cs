using System.Text.Json.Nodes;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Wearers;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>The device and its entities, as Home Assistant's device discovery takes them. A template turns null into None, which is unknown.</summary>
internal sealed class DiscoveryMessage(
    HomeAssistantSettings settings,
    DeviceSettings device,
    CommandSettings commands,
    Schedule schedule,
    MessageBus bus
)
{
    private const int ExpireSeconds = 3 * SummaryPublisher.HeartbeatSeconds;

    /// <summary>A select reads "none" as unknown, so a profile of that name gains this. No name has a space.</summary>
    private const string NoneSuffix = " (profile)";

    private readonly string _id = "edgeemo_" + Slug.Id(device.Id);

    public string Topic => $"{settings.Prefix}/device/{_id}/config";

    public JsonObject Build(IReadOnlyList<string> labels, DaemonStatus status)
    {
        var components = new JsonObject();
        foreach (var (key, component) in Sensors(labels).Concat(Controls(status)))
        {
            component["unique_id"] = $"{_id}_{key}";
            component["default_entity_id"] = $"{(string?)component["platform"]}.{Slug.EntityName($"{_id}_{key}")}";
            components[key] = component;
        }

        return new JsonObject
        {
            ["device"] = new JsonObject
            {
                ["identifiers"] = Json.Array([_id]),
                ["name"] = settings.Name ?? $"EdgeEmo {device.Id}",
                ["model"] = "EdgeEmo",
                ["sw_version"] = Product.Version,
            },
            ["origin"] = new JsonObject { ["name"] = "EdgeEmo", ["sw_version"] = Product.Version },
            ["availability"] = new JsonArray(DaemonAvailability()),
            ["components"] = components,
        };
    }

    private static JsonObject Entity(string platform, string name, params (string Key, JsonNode Value)[] more) =>
        With(new JsonObject { ["platform"] = platform, ["name"] = name }, more);

    private static JsonObject With(JsonObject entity, params (string Key, JsonNode Value)[] more)
    {
        foreach (var (key, value) in more)
        {
            entity[key] = value;
        }

        return entity;
    }

    private static (string, JsonNode)[] OneOf(IEnumerable<string> options) =>
        [("device_class", "enum"), ("options", Json.Array(options))];

    private IEnumerable<(string Key, JsonObject Component)> Sensors(IReadOnlyList<string> labels)
    {
        yield return (
            "emotion",
            FromHeadset(
                "Emotion",
                "emotion",
                [
                    .. OneOf(labels),
                    ("icon", "mdi:emoticon-outline"),
                    ("json_attributes_topic", bus.Prefix + "summary"),
                    ("json_attributes_template", "{{ {'rgb_color': value_json.rgb_color} | tojson }}"),
                ]
            )
        );
        yield return ("valence", Measurement("Valence", "valence", ("icon", "mdi:plus-minus-variant")));
        yield return ("arousal", Measurement("Arousal", "arousal", ("icon", "mdi:lightning-bolt-outline")));
        yield return ("happiness", Measurement("Happiness", "happiness", ("icon", "mdi:emoticon-happy-outline")));
        yield return (
            "confidence",
            Measurement("Confidence", "confidence_percent", ("unit_of_measurement", "%"), ("icon", "mdi:gauge"))
        );
        yield return (
            "quality",
            Measurement("Signal quality", "quality_percent", ("unit_of_measurement", "%"), ("icon", "mdi:sine-wave"))
        );
        yield return (
            "battery",
            Measurement(
                "Battery",
                "battery_percent",
                ("unit_of_measurement", "%"),
                ("device_class", "battery"),
                ("entity_category", "diagnostic")
            )
        );
        yield return (
            "trust",
            FromSummary(
                "Trust",
                "trust",
                [.. OneOf(Enum.GetValues<Trust>().Select(Json.NameOf)), ("icon", "mdi:check-decagram-outline")]
            )
        );
        yield return (
            "reason",
            FromSummary(
                "Why no emotion",
                "reason",
                [.. OneOf(Enum.GetValues<Reason>().Select(Json.NameOf)), ("entity_category", "diagnostic")]
            )
        );
        yield return (
            "worn",
            With(
                FromSummary("Worn", "worn", ("icon", "mdi:head-check-outline")),
                ("platform", "binary_sensor"),
                ("value_template", "{{ none if value_json.worn is none else 'ON' if value_json.worn else 'OFF' }}")
            )
        );

        // The countdown stays out of the attributes, where it would cost a row each second.
        yield return (
            "cue",
            Entity(
                "sensor",
                "Calibration cue",
                ("icon", "mdi:bullhorn-outline"),
                ("state_topic", bus.Prefix + "calibration"),
                ("value_template", "{{ value_json.label if value_json.phase == 'trial' else value_json.phase }}"),
                ("json_attributes_topic", bus.Prefix + "calibration"),
                (
                    "json_attributes_template",
                    "{{ {'phase': value_json.phase, 'label': value_json.label or value_json.next_label, 'message': value_json.message, "
                        + "'trust': value_json.report.trust if value_json.report else none} | tojson }}"
                )
            )
        );
    }

    private IEnumerable<(string Key, JsonObject Component)> Controls(DaemonStatus status)
    {
        var profiles = status
            .Profiles.Append(status.Profile)
            .Append(DaemonStatus.DefaultProfile)
            .Distinct()
            .Order(StringComparer.Ordinal);
        (string Action, string Key, JsonObject Component)[] controls =
        [
            ("calibrate", "calibrate", Button("Calibrate", "calibrate", [], "mdi:tune")),
            ("cancel", "cancel", Button("Cancel calibration", "cancel", [], "mdi:cancel")),
            ("train", "train", Button("Retrain", "train", [], "mdi:school-outline")),
            ("recentre", "recentre", Button("Re-centre", "recentre", [], "mdi:crosshairs")),
            .. (status.Summary?.Model?.Labels ?? schedule.Labels).Select(label =>
                (
                    "label",
                    $"feel_{Slug.Id(label)}",
                    Button($"I feel {label} now", "label", new() { ["label"] = label }, "mdi:tag-outline")
                )
            ),
            (
                "profile",
                "profile",
                Entity(
                    "select",
                    "Profile",
                    ("icon", "mdi:account-outline"),
                    (
                        "options",
                        Json.Array(
                            profiles.Select(name =>
                                name.Equals("none", StringComparison.OrdinalIgnoreCase) ? name + NoneSuffix : name
                            )
                        )
                    ),
                    ("state_topic", bus.Prefix + "summary"),
                    (
                        "value_template",
                        $$$"""{{ value_json.profile ~ ('{{{NoneSuffix}}}' if value_json.profile | lower == 'none' else '') }}"""
                    ),
                    ("command_topic", bus.Prefix + "request/profile"),
                    ("command_template", """{"use":"{{ value.split(' ')[0] }}"}""")
                )
            ),
            ("pause", "pause", Switch("Pause", "status", "paused", PauseSwitch.Subtopic, ("icon", "mdi:pause"))),
            (
                "record",
                "recording",
                Switch(
                    "Recording",
                    "recording",
                    "on",
                    "request/record",
                    ("payload_on", """{"on":true}"""),
                    ("payload_off", """{"on":false}"""),
                    ("state_on", "ON"),
                    ("state_off", "OFF"),
                    ("icon", "mdi:record-rec")
                )
            ),
        ];

        // A control that the allow list forbids would do nothing.
        return controls
            .Where(control => commands.Allowed?.Contains(control.Action, StringComparer.OrdinalIgnoreCase) != false)
            .Select(control => (control.Key, control.Component));
    }

    private JsonObject DaemonAvailability() => new() { ["topic"] = bus.Prefix + "availability" };

    private JsonObject FromSummary(string name, string field, params (string, JsonNode)[] more) =>
        Entity(
            "sensor",
            name,
            [
                ("state_topic", bus.Prefix + "summary"),
                ("value_template", $"{{{{ value_json.{field} }}}}"),
                ("expire_after", ExpireSeconds),
                .. more,
            ]
        );

    private JsonObject FromHeadset(string name, string field, params (string, JsonNode)[] more)
    {
        var headset = new JsonObject
        {
            ["topic"] = bus.Prefix + "summary",
            ["value_template"] = "{{ 'online' if value_json.headset else 'offline' }}",
        };
        return FromSummary(
            name,
            field,
            [("availability", new JsonArray(DaemonAvailability(), headset)), ("availability_mode", "all"), .. more]
        );
    }

    private JsonObject Measurement(string name, string field, params (string, JsonNode)[] more) =>
        FromHeadset(name, field, [("state_class", "measurement"), .. more]);

    private JsonObject Button(string name, string action, JsonObject request, string icon) =>
        Entity(
            "button",
            name,
            ("command_topic", $"{bus.Prefix}request/{action}"),
            ("payload_press", request.ToJsonString()),
            ("icon", icon)
        );

    private JsonObject Switch(
        string name,
        string stateSubtopic,
        string field,
        string commandSubtopic,
        params (string, JsonNode)[] more
    ) =>
        Entity(
            "switch",
            name,
            [
                ("state_topic", bus.Prefix + stateSubtopic),
                ("value_template", $"{{{{ 'ON' if value_json.{field} else 'OFF' }}}}"),
                ("command_topic", bus.Prefix + commandSubtopic),
                .. more,
            ]
        );
}
