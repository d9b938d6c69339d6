using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Outputs.LeftOn;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>A rule, and how to open each thing that it switches.</summary>
/// <param name="Name">Its name in <c>health</c>.</param>
/// <param name="Signature">Equal for equal settings.</param>
internal sealed record ConfiguredRule(
    string Name,
    string Signature,
    string? Topic,
    Rule Rule,
    IReadOnlyList<Func<OutputContext, IOutput<bool>>> Outputs
)
{
    /// <summary>False for a rule whose message has no opposite.</summary>
    public bool GoesOff { get; init; } = true;
}

/// <summary>An entry of <c>[pins]</c>.</summary>
internal sealed record EmotionPin(string Emotion, int Pin)
{
    public string Name { get; } = $"pins.{Emotion}";
}

/// <summary><c>[pins]</c> and each <c>[[rule]]</c>.</summary>
internal sealed record RuleSettings(IReadOnlyList<EmotionPin> Pins, IReadOnlyList<ConfiguredRule> Rules)
{
    private const int LongestSeconds = 86_400;

    public static RuleSettings Read(ConfigTable config, Wiring wiring, EmotionVocabulary words)
    {
        var pins = ReadPins(config.Table("pins"), wiring, words);
        var rules = new List<ConfiguredRule>();
        foreach (var (index, table) in config.Tables("rule").Index())
        {
            rules.Add(ReadRule(table, $"rule_{index + 1}", wiring, words));
        }

        return new RuleSettings(pins, rules);
    }

    private static List<EmotionPin> ReadPins(ConfigTable table, Wiring wiring, EmotionVocabulary words)
    {
        if (table.Keys.ElementAtOrDefault(PinGroup.MaxPins) is { } extra)
        {
            throw table.Error(extra, $"is one too many: [pins] holds {PinGroup.MaxPins}.");
        }

        var pins = new List<EmotionPin>();
        foreach (var key in table.Keys)
        {
            var emotion = words.Check(table, key, word: key);
            var pin = wiring.Pin(table, key)!.Value;
            pins.Add(new EmotionPin(emotion, pin));
            wiring.Drives(new DrivenPin(pin, ActiveLow: false));
        }

        return pins;
    }

    private static ConfiguredRule ReadRule(ConfigTable table, string name, Wiring wiring, EmotionVocabulary words)
    {
        var rule = ReadCondition(table, words);
        var pin = wiring.Pin(table, "pin");
        var isActiveLow = table.Flag("active_low") ?? false;
        var topic = table.Parsed("topic", TopicName.Check);
        var retains = table.Flag("retain") ?? false;
        var payload = table.Secret("payload");
        var offPayload = table.Secret("off_payload");

        // A misspelt key is the likeliest reason for a missing one.
        table.RejectUnknownKeys();
        if (rule is { AsksForEmotion: false, Signals: [] })
        {
            throw table.Error(
                "emotion",
                "is missing: a rule needs an emotion, a valence or arousal range, or a signal."
            );
        }

        var needsTopic = pin is null || payload is not null || offPayload is not null;
        if (needsTopic && topic is null)
        {
            throw table.Error("topic", "is missing: a rule sets a pin, or publishes its payload to a topic.");
        }

        var outputs = new List<Func<OutputContext, IOutput<bool>>>();
        if (pin is not null)
        {
            wiring.Drives(new DrivenPin(pin.Value, isActiveLow));
            PinGroup OpenPin(IBoard board) => new(board, [pin.Value], isActiveLow);
            outputs.Add(context => new RetriedOutput<bool>(name, context, OpenPin));
        }

        if (topic is not null)
        {
            // A payload of the user's own has no obvious opposite.
            var on = payload ?? "ON";
            var off = offPayload ?? (payload is null ? "OFF" : null);
            outputs.Add(context => new RuleMessages(context, topic, on, off, retains));
        }

        // A pin is opened under the rule's name, so it must be opened again when the rule's place changes.
        var signature = table.Signature() + (pin is null ? "" : name);
        var goesOff = payload is null || offPayload is not null;
        return new ConfiguredRule(name, signature, topic, rule, outputs) { GoesOff = goesOff };
    }

    private static Rule ReadCondition(ConfigTable table, EmotionVocabulary words)
    {
        var defaults = new Rule();
        var emotions = table.Texts("emotion") ?? [];
        return new Rule
        {
            Emotions = [.. emotions.Select(word => words.Check(table, "emotion", word))],
            Valence = ReadRange(table, "valence"),
            Arousal = ReadRange(table, "arousal"),
            Signals = SignalCondition.ReadAll(table),
            LeastConfidence = table.Number("min_confidence", 0, 1) ?? defaults.LeastConfidence,
            LeastTrust = ReadTrust(table, "min_trust") ?? defaults.LeastTrust,
            Hysteresis = table.Number("hysteresis", 0, 1) ?? defaults.Hysteresis,
            HoldSeconds = table.Integer("for_s", 0, LongestSeconds) ?? defaults.HoldSeconds,
            ReleaseSeconds = table.Integer("release_s", 0, LongestSeconds) ?? defaults.ReleaseSeconds,
            CooldownSeconds = table.Integer("cooldown_s", 0, LongestSeconds) ?? defaults.CooldownSeconds,
        };
    }

    private static Trust? ReadTrust(ConfigTable table, string key)
    {
        var name = table.Choice(key, "uncalibrated", "unverified", "verified");
        return name is null ? null : Enum.Parse<Trust>(name, ignoreCase: true);
    }

    private static (double Low, double High)? ReadRange(ConfigTable table, string key) =>
        table.Numbers(key, -1, 1) switch
        {
            null => null,
            [var low, var high] when low < high => (low, high),
            _ => throw table.Error(key, "must be a range from low to high, such as [0.3, 1]."),
        };
}
