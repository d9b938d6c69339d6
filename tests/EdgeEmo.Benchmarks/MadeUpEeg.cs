using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Benchmarks;

/// <summary>Low-passed noise that passes for EEG. It costs what real EEG does and means nothing.</summary>
internal static class MadeUpEeg
{
    public static EegClip Create(int seconds, int seed)
    {
        var random = new Random(seed);
        var channels = Montage.Epoc.Count;
        var microvolts = new float[seconds * EegWindow.RateHz * channels];
        var levels = new float[channels];
        var last = new float[channels];
        for (var i = 0; i < microvolts.Length; i++)
        {
            var channel = i % channels;
            var noise = 8 * (random.NextSingle() - 0.5f);
            levels[channel] = (0.9f * levels[channel]) + noise + last[channel];
            microvolts[i] = levels[channel];
            last[channel] = noise;
        }

        return new EegClip(Montage.Epoc, microvolts);
    }

    /// <summary>A calibration of the default size: four labels, three rounds, 30 seconds a trial.</summary>
    public static TrainingResult Train() =>
        Trainer.Train(
            [.. Enumerable.Range(0, 12).Select(trial => new Trial(Create(30, trial + 1), $"label{trial % 4}"))],
            new MethodOptions()
        );
}
