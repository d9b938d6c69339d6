using System.Text.Json.Nodes;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>The payload of the <c>summary</c> topic: a value for each entity that it feeds. Numbers are in hundredths.</summary>
internal readonly record struct Summary
{
    /// <summary>Those that are unavailable without a headset: the emotion, its four numbers, quality and battery.</summary>
    private const int HeadsetEntities = 7;

    public bool HasHeadset { get; init; }

    public string? Emotion { get; init; }

    public Reason? Reason { get; init; }

    public int? Valence { get; init; }

    public int? Arousal { get; init; }

    public int? Happiness { get; init; }

    public int? Confidence { get; init; }

    public int? Quality { get; init; }

    public int? Battery { get; init; }

    public bool? IsWorn { get; init; }

    public Trust Trust { get; init; }

    /// <summary>Home Assistant's database gains a row for each entity that changes.</summary>
    public int RowsSince(in Summary before)
    {
        var headsetRows =
            HasHeadset != before.HasHeadset
                ? HeadsetEntities
                : Row(Emotion != before.Emotion)
                    + Row(Valence != before.Valence)
                    + Row(Arousal != before.Arousal)
                    + Row(Happiness != before.Happiness)
                    + Row(Confidence != before.Confidence)
                    + Row(Quality != before.Quality)
                    + Row(Battery != before.Battery);
        return headsetRows + Row(Reason != before.Reason) + Row(IsWorn != before.IsWorn) + Row(Trust != before.Trust);
    }

    /// <param name="color">That of the emotion's word, so that it changes with the emotion and costs no row of its own.</param>
    public JsonObject ToJson(Rgb? color, string profile) =>
        new()
        {
            ["headset"] = HasHeadset,
            ["emotion"] = Emotion,
            ["rgb_color"] = color is { } rgb ? new JsonArray((int)rgb.Red, (int)rgb.Green, (int)rgb.Blue) : null,
            ["reason"] = Reason is { } reason ? Json.NameOf(reason) : null,
            ["valence"] = Valence / 100.0,
            ["arousal"] = Arousal / 100.0,
            ["happiness"] = Happiness,
            ["confidence_percent"] = Confidence,
            ["quality_percent"] = Quality,
            ["battery_percent"] = Battery,
            ["worn"] = IsWorn,
            ["trust"] = Json.NameOf(Trust),
            ["profile"] = profile,
        };

    private static int Row(bool hasChanged) => hasChanged ? 1 : 0;
}
