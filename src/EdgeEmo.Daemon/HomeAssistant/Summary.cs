using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Figures;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>A value for each entity that the <c>summary</c> topic feeds. Means are in hundredths.</summary>
internal readonly record struct Summary
{
    /// <summary>
    /// Those that are unavailable without a headset: the emotion, its four numbers, quality and battery.
    /// </summary>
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

    public ProfileMatch? Match { get; init; }

    /// <summary>As <see cref="FigureSummary"/> gives them.</summary>
    public FigureValues Figures { get; init; }

    /// <summary>Home Assistant's database gains a row for each entity that changes.</summary>
    public int RowsSince(in Summary before)
    {
        var headsetRows = HasHeadset == before.HasHeadset ? HeadsetRowsSince(before) : HeadsetEntities;
        var wordRows = Row(Reason != before.Reason) + Row(IsWorn != before.IsWorn) + Row(Trust != before.Trust);
        return headsetRows + wordRows + Row(Match != before.Match) + Figures.CountChanges(before.Figures);
    }

    private static int Row(bool hasChanged) => hasChanged ? 1 : 0;

    private int HeadsetRowsSince(in Summary before) =>
        Row(Emotion != before.Emotion)
        + Row(Valence != before.Valence)
        + Row(Arousal != before.Arousal)
        + Row(Happiness != before.Happiness)
        + Row(Confidence != before.Confidence)
        + Row(Quality != before.Quality)
        + Row(Battery != before.Battery);
}
