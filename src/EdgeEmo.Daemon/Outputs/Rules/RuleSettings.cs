using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Rules;

/// <summary>A rule, and how to open each thing that it switches.</summary>
internal sealed record ConfiguredRule(Rule Rule, IReadOnlyList<Func<OutputContext, IOutput<bool>>> Outputs);

/// <summary><c>[pins]</c> and each <c>[[rule]]</c>.</summary>
internal sealed record RuleSettings(IReadOnlyList<(string Emotion, int Pin)> Pins, IReadOnlyList<ConfiguredRule> Rules)
{
    private const int LongestSeconds = 86_400;

    public static RuleSettings Read(ConfigTable config, Wiring wiring, EmotionVocabulary words)
    {
        var pins = config.Table("pins");
        if (pins.Keys.ElementAtOrDefault(PinGroup.MaxPins) is { } extra)
        {
            throw pins.Error(extra, $"is one too many: [pins] holds {PinGroup.MaxPins}.");
        }

        return new RuleSettings(
            [.. pins.Keys.Select(key => (words.Check(pins, key, key), wiring.Pin(pins, key)!.Value))],
            [.. config.Tables("rule").Select((table, index) => ReadRule(table, $"rule_{index + 1}", wiring, words))]
        );
    }

    private static ConfiguredRule ReadRule(ConfigTable table, string name, Wiring wiring, EmotionVocabulary words)
    {
        var defaults = new Rule();
        var rule = new Rule
        {
            Emotions = [.. (table.Texts("emotion") ?? []).Select(word => words.Check(table, "emotion", word))],
            Valence = ReadRange(table, "valence"),
            Arousal = ReadRange(table, "arousal"),
            LeastConfidence = table.Number("min_confidence", 0, 1) ?? defaults.LeastConfidence,
            LeastTrust = table.Choice("min_trust", "uncalibrated", "unverified", "verified") is { } trust
                ? Enum.Parse<Trust>(trust, ignoreCase: true)
                : default,
            Hysteresis = table.Number("hysteresis", 0, 1) ?? defaults.Hysteresis,
            HoldSeconds = table.Integer("for_s", 0, LongestSeconds) ?? defaults.HoldSeconds,
            ReleaseSeconds = table.Integer("release_s", 0, LongestSeconds) ?? defaults.ReleaseSeconds,
            CooldownSeconds = table.Integer("cooldown_s", 0, LongestSeconds) ?? defaults.CooldownSeconds,
        };
        var (pin, isActiveLow) = (wiring.Pin(table, "pin"), table.Flag("active_low") ?? false);
        var (topic, retains) = (table.Parsed("topic", TopicName.Check), table.Flag("retain") ?? false);
        var (payload, offPayload) = (table.Secret("payload"), table.Secret("off_payload"));

        // A misspelt key is the likeliest reason for a missing one.
        table.RejectUnknownKeys();
        if (rule is { Emotions: [], Valence: null, Arousal: null })
        {
            throw table.Error("emotion", "is missing: a rule needs an emotion, a valence range or an arousal range.");
        }

        if (topic is null && (pin is null || (payload ?? offPayload) is not null))
        {
            throw table.Error("topic", "is missing: a rule sets a pin, or publishes its payload to a topic.");
        }

        var outputs = new List<Func<OutputContext, IOutput<bool>>>();
        if (pin is not null)
        {
            outputs.Add(context => new RetriedOutput<bool>(name, context, () =>
                new PinGroup(context.Board, [pin.Value], isActiveLow)
            ));
        }

        if (topic is not null)
        {
            outputs.Add(context => new RuleMessages(
                context.Bus,
                topic,
                payload ?? "ON",
                offPayload ?? (payload is null ? "OFF" : null),
                retains
            ));
        }

        return new ConfiguredRule(rule, outputs);
    }

    private static (double Low, double High)? ReadRange(ConfigTable table, string key) =>
        table.Numbers(key, -1, 1) switch
        {
            null => null,
            [var low, var high] when low < high => (low, high),
            _ => throw table.Error(key, "must be a range from low to high, such as [0.3, 1]."),
        };
}
