using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Devices.Simulation;

/// <summary>
/// How strong each of <see cref="BrainRhythm.All"/> is while the wearer feels one way.
/// The pattern is arbitrary, not physiology.
/// </summary>
internal sealed record Feeling(string? Label, float[] Gains)
{
    public static Feeling Rest { get; } = new(null, [.. BrainRhythm.All.Select(_ => 1f)]);

    /// <summary>
    /// The same word always gives the same pattern.
    /// For a known word, alpha over the back of the head falls with arousal.
    /// </summary>
    public static Feeling Of(string label)
    {
        var word = label.ToLowerInvariant();
        var fnvHash = word.Aggregate(0xCBF29CE484222325, (hash, letter) => (hash ^ letter) * 0x100000001B3);
        var noise = new NoiseSource(fnvHash);
        var arousal = EmotionWords.PlaceOf(word)?.Arousal;
        var gains = new float[BrainRhythm.All.Count];
        foreach (var (i, rhythm) in BrainRhythm.All.Index())
        {
            var logGain =
                rhythm.IsPosteriorAlpha && arousal is { } known ? (float)(5 - known) / 5 : noise.Between(-0.8f, 0.8f);
            gains[i] = MathF.Exp(logGain);
        }

        return new Feeling(label, gains);
    }
}
