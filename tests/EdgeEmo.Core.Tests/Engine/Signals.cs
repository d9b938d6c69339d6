using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Tests.Engine;

/// <summary>Made-up signals, shape (samples, channels), and a way to play them.</summary>
internal static class Signals
{
    public static float[] Of(
        int seconds,
        Func<double, int, double> valueAt,
        double rateHz = EegWindow.RateHz,
        int channels = 14
    ) =>
        [
            .. Enumerable
                .Range(0, (int)Math.Ceiling(seconds * rateHz) * channels)
                .Select(i => (float)valueAt(i / channels / rateHz, i % channels)),
        ];

    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    /// <summary>A falling spectrum on a headset's offset, with a rhythm that is strongest at the back.</summary>
    public static EegClip Eeg(int seconds, int seed, double rhythmHz = 10, double rhythmMicrovolts = 8)
    {
        var random = new Random(seed);
        var (levels, phase) = (new double[14], 0.0);
        return new EegClip(Montage.Epoc, Of(seconds, (time, channel) =>
            {
                phase += channel == 0 ? 0.1 * random.Gaussian() : 0;
                levels[channel] = (0.95 * levels[channel]) + (4 * random.Gaussian());
                return 4200
                    + levels[channel]
                    + (
                        rhythmMicrovolts
                        * (0.4 - (0.6 * Montage.Epoc[channel].Y))
                        * Math.Sin((Math.Tau * rhythmHz * time) + phase)
                    );
            }));
    }

    /// <summary>Shuffled rounds in which each label has a rhythm of its own.</summary>
    public static List<Trial> Rounds(int rounds, params string[] labels)
    {
        var random = new Random(rounds);
        return
        [
            .. Enumerable
                .Range(1, rounds)
                .SelectMany(round =>
                    labels
                        .Index()
                        .OrderBy(_ => random.Next())
                        .Select(label => new Trial(Mood(label.Index, 12, random.Next()), label.Item) { Round = round })
                ),
        ];
    }

    public static EegClip Mood(int label, int seconds, int seed) => Eeg(seconds, seed, 6 + (5 * label), 14);

    public static List<EmotionState> Play(EegClip clip, EmotionModel? model = null, double rateHz = EegWindow.RateHz)
    {
        var log = new StateLog();
        var engine = new EmotionEngine(new StreamFormat(clip.Montage, rateHz), new EngineOptions(), log);
        engine.Use(model);
        engine.Push(clip.Microvolts);
        return log.States;
    }

    public static EegClip Changed(this EegClip clip, Func<double, int, float, double> change) =>
        clip with
        {
            Microvolts =
            [
                .. clip.Microvolts.Select(
                    (value, i) => (float)change(i / clip.Montage.Count / 128.0, i % clip.Montage.Count, value)
                ),
            ],
        };

    public static EegClip Only(this EegClip clip, string electrodes)
    {
        var channels = electrodes.Split(' ').Select(clip.Montage.IndexOf).ToArray();
        return new EegClip(
            new Montage(electrodes.Split(' ')),
            [.. clip.Microvolts.Chunk(clip.Montage.Count).SelectMany(row => channels.Select(i => row[i]))]
        );
    }
}

internal sealed class StateLog : ISecondObserver
{
    public List<EmotionState> States { get; } = [];

    public void OnSecond(in EmotionState state, EegWindow raw) => States.Add(state);
}
