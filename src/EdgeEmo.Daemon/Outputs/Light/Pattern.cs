using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>One thing that the wearer is told, as each kind of output tells it. Null leaves that kind alone.</summary>
/// <param name="Blinks">For LEDs. A step with no colour takes the scene's.</param>
/// <param name="Still">For lamps, which are too slow and too large to blink. A scene with none shows its own colour.</param>
/// <param name="Beeps">For the buzzer.</param>
internal sealed record Pattern(StepSequence<Rgb?>? Blinks = null, Rgb? Still = null, StepSequence<bool>? Beeps = null);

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

/// <summary>A light, lamp or buzzer. Disposing switches it off. Any thread may call it.</summary>
internal interface IIndicator : IDisposable
{
    void Show(in Scene scene);

    /// <summary>Plays once, over the scene.</summary>
    void Announce(Pattern notice);
}
