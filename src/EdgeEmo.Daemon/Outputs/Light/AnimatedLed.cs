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
        _patternBegan = next.Pattern == Scene.Pattern ? _patternBegan : now;
        (_fadeFrom, _fadeBegan) = (Scene.IsMood ? Tint(now).Color : default, now);
    }

    protected override TimeSpan? Render(TimeSpan now)
    {
        var isNoticing = now - NoticeBegan < Notice?.Blinks!.Length;
        var (own, left) = isNoticing
            ? Notice!.Blinks!.At(now - NoticeBegan)
            : Scene.Pattern.Blinks!.At(now - _patternBegan);
        var (tint, nextFrame) = Tint(now);
        led.Show(own ?? tint);
        return own is null ? Sooner(left, nextFrame) : left;
    }

    protected override void SwitchOff() => led.Dispose();

    private (Rgb Color, TimeSpan? NextFrame) Tint(TimeSpan now)
    {
        if (fade is not { } length)
        {
            return (Scene.PlainColor, null);
        }

        var (elapsed, steps) = (now - _fadeBegan, _fadeFrom.DistanceTo(Scene.Color) / LeastStep);
        if (!Scene.IsMood || elapsed >= length || steps == 0)
        {
            return (Scene.Color, null);
        }

        var frame = length / steps > ShortestFrame ? length / steps : ShortestFrame;
        return (_fadeFrom.Toward(Scene.Color, elapsed / length), Sooner(frame, length - elapsed));
    }
}
