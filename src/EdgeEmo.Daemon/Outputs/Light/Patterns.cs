using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>
/// Every signal, with times in milliseconds. They differ even on an LED of seven colours, and none flashes more than
/// three times a second.
/// </summary>
internal static class Patterns
{
    private const int Click = 30;
    private const int ShortBeep = 120;
    private const int LongBeep = 700;
    private const int BetweenBeeps = 250;

    private static readonly Rgb Dark = new(0, 0, 0);
    private static readonly Rgb Red = new(255, 0, 0);
    private static readonly Rgb Green = new(0, 255, 0);
    private static readonly Rgb Blue = new(0, 0, 255);
    private static readonly Rgb Cyan = new(0, 255, 255);
    private static readonly Rgb Yellow = new(255, 200, 0);
    private static readonly Rgb Magenta = new(255, 0, 255);
    private static readonly Rgb White = new(255, 255, 255);
    private static readonly Rgb DimWhite = new(110, 110, 110);
    private static readonly Rgb DimYellow = new(90, 70, 0);
    private static readonly Rgb DimMagenta = new(90, 0, 90);

    private static readonly Pattern[] Rests = [.. Enumerable.Range(0, Limits.Labels + 1).Select(RestBefore)];

    public static Pattern Mood { get; } = new(Blinks((SceneColor, 1000)));

    public static Pattern Recording { get; } = new(Blinks((Dark, 300), (Red, 300), (Dark, 300), (SceneColor, 4100)));

    public static Pattern NoHeadset { get; } = new(Blinks((Blue, 150), (Dark, 2850)), Still: Dark);

    public static Pattern Paused { get; } = new(Blinks((Magenta, 150), (Dark, 4850)), Still: Dark);

    public static Pattern PoorContact { get; } =
        new(Blinks([.. Repeat(2, (Yellow, 150), (Dark, 250)), (Dark, 1200)]), Still: DimYellow);

    public static Pattern PoorMatch { get; } =
        new(Blinks((Magenta, 600), (White, 600), (Dark, 1800)), Still: DimMagenta);

    public static Pattern WarmingUp { get; } = new(Blinks((White, 1000), (Dark, 1000)), Still: DimWhite);

    /// <summary>
    /// Nearly steady, and the same rhythm for every label, since a flicker leaves its mark in the EEG.
    /// </summary>
    public static Pattern Trial { get; } = new(Blinks((SceneColor, 4700), (Dark, 300)));

    public static Pattern Rating { get; } =
        new(Blinks((SceneColor, 500), (Dark, 200), (White, 500), (Dark, 200)), Still: White);

    public static Pattern Question { get; } = new(Blinks((Cyan, 500), (Magenta, 500), (Dark, 1000)), Still: White);

    public static Pattern QuestionAsked { get; } = new(Beeps: Beeps(ShortBeep, LongBeep, ShortBeep));

    public static Pattern Training { get; } = new(Blinks((Red, 400), (Green, 400), (Blue, 400)), Still: DimWhite);

    public static Pattern Verified { get; } =
        new(Blinks(Repeat(6, (Green, 700), (Dark, 300))), Still: Green, Beeps(LongBeep, ShortBeep, LongBeep));

    public static Pattern Unverified { get; } =
        new(Blinks(Repeat(6, (Yellow, 500), (Red, 500))), Still: Yellow, Beeps(LongBeep, LongBeep));

    public static Pattern Failed { get; } =
        new(Blinks(Repeat(12, (Red, 250), (Dark, 250))), Still: Red, Beeps(LongBeep, LongBeep, LongBeep));

    public static Pattern Cancelled { get; } =
        new(Blinks((Magenta, 1500), (Dark, 300)), Beeps: Beeps(LongBeep, ShortBeep, ShortBeep));

    public static Pattern RatingBegins { get; } = new(Beeps: Beeps(LongBeep, ShortBeep));

    public static Pattern SignalLost { get; } = new(Beeps: Beeps([.. Enumerable.Repeat(40, count: 8)], silence: 40));

    public static Pattern Accepted { get; } = new(Blinks((Dark, 200), (White, 200), (Dark, 200)), Beeps: Beeps(Click));

    public static Pattern Refused { get; } =
        new(Blinks([(Dark, 200), .. Repeat(2, (Red, 200), (Dark, 200))]), Beeps: Beeps(Click, Click));

    public static Pattern StickBusy { get; } = new(Blinks((Blue, 400), (White, 400)), Still: Blue);

    public static Pattern StickDone { get; } = new(Blinks((Green, 1500), (White, 500)), Still: Green);

    public static Pattern StickFailed { get; } = new(Blinks((Red, 1500), (White, 500)), Still: Red);

    public static Pattern StickDoneBeeps { get; } = new(Beeps: Verified.Beeps);

    public static Pattern StickFailedBeeps { get; } = new(Beeps: Failed.Beeps);

    /// <summary>A steady colour, which a lamp is sent at once.</summary>
    public static Pattern Tryout { get; } = new(Blinks((SceneColor, 1000)));

    public static Pattern TryoutBeep { get; } = new(Beeps: Beeps(ShortBeep));

    /// <summary>In a step, this stands for the colour of the mood or of the cue.</summary>
    private static Rgb? SceneColor => null;

    /// <param name="labelNumber">Of the trial that follows, from 1.</param>
    public static Pattern Rest(int labelNumber) => Rests[labelNumber];

    /// <summary>
    /// A short beep for each step of the label's number, and a long one if the EEG counts from now on.
    /// </summary>
    public static Pattern CueBegins(int labelNumber, bool isMeasured)
    {
        var lengths = Enumerable.Repeat(ShortBeep, labelNumber).ToList();
        if (isMeasured)
        {
            lengths.Add(LongBeep);
        }

        return new Pattern(Beeps: Beeps([.. lengths]));
    }

    /// <summary>White, then a flash for each step of the coming label's number.</summary>
    private static Pattern RestBefore(int labelNumber)
    {
        var flashes = Repeat(labelNumber, (SceneColor, 300), (Dark, 250));
        return new Pattern(Blinks([(White, 1500), (Dark, 250), .. flashes]), Still: DimWhite);
    }

    private static StepSequence<Rgb?> Blinks(params (Rgb? Color, int Milliseconds)[] steps) => new(steps);

    private static (Rgb?, int)[] Repeat(int times, params (Rgb? Color, int Milliseconds)[] steps) =>
        [.. Enumerable.Repeat(steps, times).SelectMany(round => round)];

    private static StepSequence<bool> Beeps(params int[] lengths) => Beeps(lengths, BetweenBeeps);

    private static StepSequence<bool> Beeps(int[] lengths, int silence) =>
        new([.. lengths.SelectMany(length => new[] { (true, length), (false, silence) })]);
}
