using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>One thing that the wearer is told, as each kind of output tells it. Null leaves that kind alone.</summary>
/// <param name="Blinks">For LEDs. A step with no colour takes the scene's.</param>
/// <param name="Still">
/// For lamps, which are too slow and too large to blink. A scene with none shows its own colour.
/// </param>
/// <param name="Beeps">For the buzzer.</param>
internal sealed record Pattern(StepSequence<Rgb?>? Blinks = null, Rgb? Still = null, StepSequence<bool>? Beeps = null);
