using EdgeEmo.Core.Emotions;
using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Plays patterns and fades on an LED or a strip.</summary>
/// <param name="fade">How long a mood takes to give way to the next; null for an LED that cannot show shades.</param>
internal sealed class AnimatedLed(IOutput<Rgb> led, TimeSpan? fade, TimeProvider clock) : TimedIndicator(clock)
{
    /// <summary>About one percent of a channel's range. Every frame wakes the processor, so none shows less.</summary>
    private const double LeastStep = 3;

    private static readonly TimeSpan ShortestFrame = TimeSpan.FromMilliseconds(50);

    private TimeSpan _patternBegan;
    private TimeSpan _fadeBegan;
    private Rgb _fadeFrom;

    protected override bool CanTell(Pattern notice) => notice.Blinks is not null;

    protected override void OnSceneChanging(in Scene next, TimeSpan now)
    {
        if (next.Pattern != Scene.Pattern)
        {
            _patternBegan = now;
        }

        _fadeFrom = Scene.IsMood ? Tint(now).Color : default;
        _fadeBegan = now;
    }

    protected override TimeSpan? Render(TimeSpan now)
    {
        var (stepColor, stepLeft) = StepAt(now);
        if (stepColor is { } own)
        {
            led.Show(own);
            return stepLeft;
        }

        var (tint, nextFrame) = Tint(now);
        led.Show(tint);
        return Sooner(stepLeft, nextFrame);
    }

    protected override void SwitchOff() => led.Dispose();

    /// <summary>The step of the notice while that lasts, and otherwise of the scene's pattern.</summary>
    private (Rgb? Color, TimeSpan? Left) StepAt(TimeSpan now)
    {
        var sinceNotice = now - NoticeBegan;
        return Notice?.Blinks is { } blinks && sinceNotice < blinks.Length
            ? blinks.At(sinceNotice)
            : Scene.Pattern.Blinks!.At(now - _patternBegan);
    }

    /// <summary>The scene's colour as far as it has faded in, and the wait for the fade's next frame.</summary>
    private (Rgb Color, TimeSpan? NextFrame) Tint(TimeSpan now)
    {
        if (fade is not { } length)
        {
            return (Scene.PlainColor, null);
        }

        var elapsed = now - _fadeBegan;
        var steps = _fadeFrom.DistanceTo(Scene.Color) / LeastStep;
        if (!Scene.IsMood || elapsed >= length || steps == 0)
        {
            return (Scene.Color, null);
        }

        var frame = length / steps > ShortestFrame ? length / steps : ShortestFrame;
        return (_fadeFrom.Toward(Scene.Color, elapsed / length), Sooner(frame, length - elapsed));
    }
}
