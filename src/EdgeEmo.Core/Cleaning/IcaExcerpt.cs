using System.Numerics.Tensors;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Cleaning;

/// <summary>
/// The seconds that ICA learns from, spread evenly over the trials. Both arrays have shape (channels, samples).
/// </summary>
internal sealed record IcaExcerpt(float[][] Broadband, float[][] Alpha)
{
    private const int MostSeconds = 400;

    // Larger than any blink. A knock on the headset would otherwise claim the components.
    private const float GreatestMicrovolts = 600;

    public int Seconds => Broadband[0].Length / EegWindow.RateHz;

    public static IcaExcerpt Collect(
        Montage montage,
        IEnumerable<IEnumerable<EegWindow>> trials,
        CancellationToken stop
    )
    {
        // Drift below 1 Hz spoils the separation.
        var broadFilter = new BandPass(new Band("broad", 1, Band.Gamma.HighHz), montage);
        var alphaFilter = new BandPass(Band.Alpha, montage);
        var broad = new EegWindow(montage);
        var alpha = new EegWindow(montage);
        var kept = new List<(float[] Broad, float[] Alpha)>();
        var seen = 0;
        var spacing = 1;
        foreach (var trial in trials)
        {
            stop.ThrowIfCancellationRequested();
            broadFilter.Reset();
            alphaFilter.Reset();
            foreach (var window in trial)
            {
                broadFilter.Filter(window, broad);
                alphaFilter.Filter(window, alpha);
                if (Math.Abs(TensorPrimitives.MaxMagnitude(broad.Microvolts)) > GreatestMicrovolts)
                {
                    continue;
                }

                var isDue = seen % spacing == 0;
                seen++;
                if (!isDue)
                {
                    continue;
                }

                kept.Add(([.. broad.Microvolts], [.. alpha.Microvolts]));
                if (kept.Count > MostSeconds)
                {
                    // Keep every other second, and from here on take them half as often.
                    kept = [.. kept.Where((_, index) => index % 2 == 0)];
                    spacing *= 2;
                }
            }
        }

        return new IcaExcerpt(
            ByChannel(kept.ConvertAll(second => second.Broad), broad),
            ByChannel(kept.ConvertAll(second => second.Alpha), alpha)
        );
    }

    private static float[][] ByChannel(List<float[]> seconds, EegWindow layout)
    {
        var channels = new float[layout.Montage.Count][];
        for (var channel = 0; channel < channels.Length; channel++)
        {
            var series = new float[seconds.Count * EegWindow.RateHz];
            for (var i = 0; i < series.Length; i++)
            {
                var (second, sample) = Math.DivRem(i, EegWindow.RateHz);
                series[i] = seconds[second][(sample * layout.Stride) + channel];
            }

            channels[channel] = series;
        }

        return channels;
    }
}
