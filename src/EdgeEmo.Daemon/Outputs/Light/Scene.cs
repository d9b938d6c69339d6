using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>What holds until the next scene.</summary>
/// <param name="Color">The mood's or the cue's.</param>
/// <param name="PlainColor">That of the emotion's word, for an LED that cannot show shades.</param>
/// <param name="IsMood">A mood fades in; anything else must be seen at once.</param>
internal readonly record struct Scene(
    Pattern Pattern,
    Rgb Color = default,
    Rgb PlainColor = default,
    bool IsMood = false
);
