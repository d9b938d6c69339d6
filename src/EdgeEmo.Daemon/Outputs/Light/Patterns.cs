using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Every signal. They differ even on an LED of seven colours, and none flashes more than three times a second.</summary>
internal static class Patterns
{
    private const int ShortBeep = 120;
    private const int LongBeep = 700;

    private static readonly Rgb Dark = new(0, 0, 0);
    private static readonly Rgb Red = new(255, 0, 0);
    private static readonly Rgb Green = new(0, 255, 0);
    private static readonly Rgb Blue = new(0, 0, 255);
    private static readonly Rgb Yellow = new(255, 200, 0);
    private static readonly Rgb Magenta = new(255, 0, 255);
    private static readonly Rgb White = new(255, 255, 255);
    private static readonly Rgb DimWhite = new(110, 110, 110);
    private static readonly Rgb DimYellow = new(90, 70, 0);

    private static readonly Pattern[] Rests =
    [
        .. Enumerable
            .Range(0, Limits.Labels + 1)
            .Select(count => new Pattern(
                new([(White, 1500), (Dark, 250), .. Flashes(null, count, 300, 250)]),
                DimWhite
            )),
    ];

    public static Pattern Mood { get; } = new(new((null, 1000)));

    public static Pattern Recording { get; } = new(new((Dark, 300), (Red, 300), (Dark, 300), (null, 4100)));

    public static Pattern NoHeadset { get; } = new(new((Blue, 150), (Dark, 2850)), Dark);

    public static Pattern Paused { get; } = new(new((Magenta, 150), (Dark, 4850)), Dark);

    public static Pattern PoorContact { get; } = new(new([.. Flashes(Yellow, 2, 150, 250), (Dark, 1200)]), DimYellow);

    public static Pattern WarmingUp { get; } = new(new((White, 1000), (Dark, 1000)), DimWhite);

    /// <summary>Nearly steady, and the same rhythm for every label, since a flicker leaves its mark in the EEG.</summary>
    public static Pattern Trial { get; } = new(new((null, 4700), (Dark, 300)));

    public static Pattern Rating { get; } = new(new((null, 500), (Dark, 200), (White, 500), (Dark, 200)), White);

    public static Pattern Training { get; } = new(new((Red, 400), (Green, 400), (Blue, 400)), DimWhite);

    public static Pattern Verified { get; } =
        new(new(Flashes(Green, 6, 700, 300)), Green, Beeps(LongBeep, ShortBeep, LongBeep));

    public static Pattern Unverified { get; } =
        new(
            new([.. Enumerable.Repeat<(Rgb?, int)[]>([(Yellow, 500), (Red, 500)], 6).SelectMany(pair => pair)]),
            Yellow,
            Beeps(LongBeep, LongBeep)
        );

    public static Pattern Failed { get; } =
        new(new(Flashes(Red, 12, 250, 250)), Red, Beeps(LongBeep, LongBeep, LongBeep));

    public static Pattern Cancelled { get; } =
        new(new((Magenta, 1500), (Dark, 300)), Beeps: Beeps(LongBeep, ShortBeep, ShortBeep));

    public static Pattern RatingBegins { get; } = new(Beeps: Beeps(LongBeep, ShortBeep));

    public static Pattern SignalLost { get; } =
        new(Beeps: new([.. Enumerable.Range(0, 16).Select(step => (step % 2 == 0, 40))]));

    public static Pattern Accepted { get; } = new(new([(Dark, 200), .. Flashes(White, 1, 200, 200)]), Beeps: Beeps(30));

    public static Pattern Refused { get; } =
        new(new([(Dark, 200), .. Flashes(Red, 2, 200, 200)]), Beeps: Beeps(30, 30));

    /// <param name="labelNumber">Of the trial that follows, from 1.</param>
    public static Pattern Rest(int labelNumber) => Rests[labelNumber];

    /// <summary>A short beep for each step of the label's number, and a long one if the EEG counts from now on.</summary>
    public static Pattern CueBegins(int labelNumber, bool isMeasured) =>
        new(
            Beeps: Beeps([
                .. Enumerable.Repeat(ShortBeep, labelNumber),
                .. Enumerable.Repeat(LongBeep, isMeasured ? 1 : 0),
            ])
        );

    private static (Rgb?, int)[] Flashes(Rgb? color, int count, int litMilliseconds, int darkMilliseconds) =>
        [
            .. Enumerable
                .Range(0, 2 * count)
                .Select(step => step % 2 == 0 ? (color, litMilliseconds) : (Dark, darkMilliseconds)),
        ];

    private static StepSequence<bool> Beeps(params int[] milliseconds) =>
        new([.. milliseconds.SelectMany(length => ((bool, int)[])[(true, length), (false, 250)])]);
}
