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
    )
    {
        var values = new float[(int)Math.Ceiling(seconds * rateHz) * channels];
        for (var i = 0; i < values.Length; i++)
        {
            var (sample, channel) = Math.DivRem(i, channels);
            values[i] = (float)valueAt(sample / rateHz, channel);
        }

        return values;
    }

    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    /// <summary>A falling spectrum on a headset's offset, with a rhythm that is strongest at the back.</summary>
    public static EegClip Eeg(int seconds, int seed, double rhythmHz = 10, double rhythmMicrovolts = 8)
    {
        var random = new Random(seed);
        var levels = new double[14];
        var phase = 0.0;
        double Next(double time, int channel)
        {
            if (channel == 0)
            {
                phase += 0.1 * random.Gaussian();
            }

            levels[channel] = (0.95 * levels[channel]) + (4 * random.Gaussian());
            var amplitude = rhythmMicrovolts * (0.4 - (0.6 * Montage.Epoc[channel].Y));
            return 4200 + levels[channel] + (amplitude * Math.Sin((Math.Tau * rhythmHz * time) + phase));
        }

        return new EegClip(Montage.Epoc, Of(seconds, Next));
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
        var engine = new EmotionEngine(new StreamFormat(clip.Montage, rateHz), new EngineOptions(), log)
        {
            MeasuresSignals = true,
        };
        engine.Use(model);
        engine.Push(clip.Microvolts);
        return log.States;
    }

    /// <summary>
    /// A copy in which each value is replaced by a function of its time in seconds, its channel and itself.
    /// </summary>
    public static EegClip Changed(this EegClip clip, Func<double, int, float, double> change)
    {
        var values = new float[clip.Microvolts.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var (sample, channel) = Math.DivRem(i, clip.Montage.Count);
            values[i] = (float)change((double)sample / EegWindow.RateHz, channel, clip.Microvolts[i]);
        }

        return clip with
        {
            Microvolts = values,
        };
    }

    public static EegClip Only(this EegClip clip, string electrodes)
    {
        var montage = new Montage(electrodes.Split(' '));
        var channels = montage.Names.Select(clip.Montage.IndexOf).ToArray();
        var values = new float[clip.Microvolts.Length / clip.Montage.Count * channels.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var (sample, channel) = Math.DivRem(i, channels.Length);
            values[i] = clip.Microvolts[(sample * clip.Montage.Count) + channels[channel]];
        }

        return new EegClip(montage, values);
    }
}

internal sealed class StateLog : ISecondObserver
{
    public List<EmotionState> States { get; } = [];

    public void OnSecond(in EmotionState state, EegWindow raw) => States.Add(state);
}
