using System.Text.Json.Serialization;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Contract;

/// <summary>The state, slowed down and rounded so that a home automation's database can keep it.</summary>
/// <param name="Headset">Whether EEG is arriving.</param>
/// <param name="Emotion">The emotion, once it has held for a while.</param>
/// <param name="RgbColor">The emotion's colour as red, green and blue from 0 to 255.</param>
/// <param name="Reason">Why there is no emotion.</param>
/// <param name="Valence">A mean from -1 to 1, in steps of 0.1.</param>
/// <param name="Arousal">A mean from -1 to 1, in steps of 0.1.</param>
/// <param name="Happiness">As in the state.</param>
/// <param name="ConfidencePercent">A mean in steps of 5.</param>
/// <param name="QualityPercent">A mean in steps of 5.</param>
/// <param name="BatteryPercent">A mean in steps of 5.</param>
/// <param name="Worn">Whether the signal looks like that of a head. Null during a pause.</param>
/// <param name="Trust">As in the state.</param>
/// <param name="Profile">The active profile's name.</param>
internal sealed record SummaryMessage(
    bool Headset,
    string? Emotion,
    IReadOnlyList<int>? RgbColor,
    Reason? Reason,
    double? Valence,
    double? Arousal,
    int? Happiness,
    int? ConfidencePercent,
    int? QualityPercent,
    int? BatteryPercent,
    bool? Worn,
    Trust Trust,
    string Profile
)
{
    /// <summary>Who has the headset on. Null for a guest.</summary>
    public string? Wearer { get; init; }

    /// <summary>As in the state, once the emotion has held for a while.</summary>
    public ProfileMatch? Match { get; init; }

    /// <summary>A number, a word or null for each further figure that has a sensor. Left out if none has.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, RawJson?>? Figures { get; init; }
}
