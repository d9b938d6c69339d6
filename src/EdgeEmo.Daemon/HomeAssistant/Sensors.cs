using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Figures;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>The entities that show something. A template turns null into None, which is shown as unknown.</summary>
/// <param name="prefix">Of this device's topics.</param>
internal sealed class Sensors(string prefix, IReadOnlyList<Figure> figures)
{
    private const int ExpireSeconds = 3 * SummaryPublisher.HeartbeatSeconds;
    private const string Diagnostic = "diagnostic";

    private readonly string _summaryTopic = prefix + Topics.Summary.Name;

    public Availability DaemonIsOnline { get; } = new(prefix + Topics.Availability);

    public IEnumerable<(string Key, Entity Entity)> All(IReadOnlyList<string> labels) =>
        [
            ("emotion", Emotion(labels)),
            ("valence", Measurement("Valence", "valence", "mdi:plus-minus-variant")),
            ("arousal", Measurement("Arousal", "arousal", "mdi:lightning-bolt-outline")),
            ("happiness", Measurement("Happiness", "happiness", "mdi:emoticon-happy-outline")),
            ("confidence", Percentage("Confidence", "confidence_percent", "mdi:gauge")),
            ("quality", Percentage("Signal quality", "quality_percent", "mdi:sine-wave")),
            ("battery", Battery()),
            ("trust", OneOf(WordsOf<Trust>(), FromSummary("Trust", "trust", "mdi:check-decagram-outline"))),
            ("match", Match()),
            ("reason", WhyNoEmotion()),
            ("worn", Worn()),
            ("cue", CalibrationCue()),
            ("question", Question()),
            .. figures.Where(figure => figure.Sensor is not null).Select(figure => (figure.Name, SensorOf(figure))),
        ];

    private static Entity OneOf(IReadOnlyList<string> options, Entity sensor) =>
        sensor with
        {
            DeviceClass = "enum",
            Options = options,
        };

    private static string[] WordsOf<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(Wire.NameOf)];

    private Entity Emotion(IReadOnlyList<string> labels) =>
        OneOf(labels, FromHeadset("Emotion", "emotion", "mdi:emoticon-outline")) with
        {
            JsonAttributesTopic = _summaryTopic,
            JsonAttributesTemplate = "{{ {'rgb_color': value_json.rgb_color} | tojson }}",
        };

    private Entity Battery() =>
        Percentage("Battery", "battery_percent", icon: null) with
        {
            DeviceClass = "battery",
            EntityCategory = Diagnostic,
        };

    private Entity WhyNoEmotion() =>
        OneOf(WordsOf<Reason>(), FromSummary("Why no emotion", "reason", icon: null)) with
        {
            EntityCategory = Diagnostic,
        };

    private Entity Match() =>
        OneOf(WordsOf<ProfileMatch>(), FromSummary("Profile match", "match", "mdi:account-question-outline")) with
        {
            JsonAttributesTopic = _summaryTopic,
            JsonAttributesTemplate =
                "{{ {'remedy': 'Choose the wearer, or check in.' if value_json.match == 'poor' else none} | tojson }}",
        };

    private Entity Worn() =>
        FromSummary("Worn", "worn", "mdi:head-check-outline") with
        {
            Platform = "binary_sensor",
            ValueTemplate = "{{ none if value_json.worn is none else 'ON' if value_json.worn else 'OFF' }}",
        };

    // The countdown stays out of the attributes, where it would cost a row of the database each second.
    private Entity CalibrationCue() =>
        new("sensor", "Calibration cue", "mdi:bullhorn-outline")
        {
            StateTopic = prefix + Topics.Calibration.Name,
            ValueTemplate = "{{ value_json.label if value_json.phase == 'trial' else value_json.phase }}",
            JsonAttributesTopic = prefix + Topics.Calibration.Name,
            JsonAttributesTemplate =
                "{{ {'phase': value_json.phase, 'label': value_json.label or value_json.next_label, "
                + "'message': value_json.message, "
                + "'trust': value_json.report.trust if value_json.report else none} | tojson }}",
        };

    // The attributes are all that a blueprint needs to ask, and to send the answer back.
    private Entity Question() =>
        new("binary_sensor", "Question", "mdi:comment-question-outline")
        {
            StateTopic = prefix + Topics.Question.Name,
            ValueTemplate = "{{ 'ON' if value_json.id else 'OFF' }}",
            JsonAttributesTopic = prefix + Topics.Question.Name,
            JsonAttributesTemplate =
                "{{ {'key': value_json.key, 'seconds': value_json.seconds, 'reminded': value_json.reminded, "
                + $"'answer_topic': '{prefix}{Topics.RequestOf(Actions.Answer.Name)}'"
                + "} | tojson }}",
        };

    private Entity SensorOf(Figure figure)
    {
        var sensor = FromSummary(figure.Sensor!.Title, $"figures.{figure.Name}", figure.Sensor.Icon);
        return figure.Words is null ? sensor with { StateClass = "measurement" } : OneOf(figure.Words, sensor);
    }

    private Entity Percentage(string name, string field, string? icon) =>
        Measurement(name, field, icon) with
        {
            UnitOfMeasurement = "%",
        };

    private Entity Measurement(string name, string field, string? icon) =>
        FromHeadset(name, field, icon) with
        {
            StateClass = "measurement",
        };

    /// <summary>A sensor that is unavailable while no EEG arrives.</summary>
    private Entity FromHeadset(string name, string field, string? icon)
    {
        var headsetIsOn = new Availability(_summaryTopic, "{{ 'online' if value_json.headset else 'offline' }}");
        return FromSummary(name, field, icon) with
        {
            Availability = [DaemonIsOnline, headsetIsOn],
            AvailabilityMode = "all",
        };
    }

    private Entity FromSummary(string name, string field, string? icon) =>
        new("sensor", name, icon)
        {
            StateTopic = _summaryTopic,
            ValueTemplate = "{{ value_json." + field + " }}",
            ExpireAfter = ExpireSeconds,
        };
}
