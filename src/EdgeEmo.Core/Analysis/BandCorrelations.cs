using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Core.Analysis;

/// <summary>Relates the power of each band at each electrode to what the wearer felt.</summary>
public static class BandCorrelations
{
    /// <summary>A target that strays less than this from each person's mean did not vary.</summary>
    private const double LeastVariation = 1e-9;

    /// <summary>Rounding can carry r a little beyond 1.</summary>
    private const double LargestR = 1.001;

    /// <summary>Keeps the t statistic of a perfect correlation finite.</summary>
    private const double LeastUnexplainedShare = 1e-12;

    /// <summary>
    /// Correlates with the ratings where trials have them, and otherwise with each label. What cannot be computed is
    /// left out.
    /// </summary>
    public static IReadOnlyList<BandCorrelation> Of(IReadOnlyList<Trial> trials, MethodOptions options)
    {
        var labelled = new LabelledTrials(trials, options);
        var examples = Repeats.Remove(labelled.Examples);
        var montage = ElectrodeChoice.Wanted(trials, options);
        var bands = options.Bands is { Count: > 0 } names
            ? [.. Band.All.Intersect(names.Select(Band.Named))]
            : Band.All;
        var powers = new double[examples.Count][,];
        Parallel.For(0, powers.Length, index => powers[index] = LogPowers(examples[index].Trial.Eeg, montage, bands));

        var correlations = new List<BandCorrelation>();
        foreach (var target in Targets(labelled.Labels, examples))
        {
            for (var band = 0; band < bands.Count; band++)
            {
                for (var channel = 0; channel < montage.Count; channel++)
                {
                    var points = examples.Zip(powers, (example, power) =>
                        new Point(example.Trial.Subject, power[band, channel], target.ValueOf(example))
                    );
                    if (Correlate(target, montage[channel], bands[band], points) is { } correlation)
                    {
                        correlations.Add(correlation);
                    }
                }
            }
        }

        return Corrected([.. correlations]);
    }

    private static IEnumerable<Target> Targets(IReadOnlyList<string> labels, IReadOnlyList<Example> examples)
    {
        var ratings = examples.Select(example => example.Trial.Rating).OfType<Rating>();
        if (ratings.Distinct().Count() > 1)
        {
            return
            [
                new Target("valence", example => example.Trial.Rating?.Valence ?? double.NaN),
                new Target("arousal", example => example.Trial.Rating?.Arousal ?? double.NaN),
            ];
        }

        // Of two labels, the second would only mirror the first.
        return labels
            .Take(labels.Count == 2 ? 1 : labels.Count)
            .Select((label, index) => new Target($"label:{label}", example => example.Class == index ? 1 : 0));
    }

    /// <summary>
    /// Shape (bands, channels): the mean over the seconds in which the channel was good, and NaN with none.
    /// </summary>
    private static double[,] LogPowers(EegClip clip, Montage montage, IReadOnlyList<Band> bands)
    {
        var filters = bands.Select(band => new BandPass(band, montage)).ToArray();
        var filtered = new EegWindow(montage);
        var power = new float[filtered.Stride];
        var logPowers = new double[bands.Count, montage.Count];
        var seconds = new int[montage.Count];
        var isSettled = false;
        foreach (var (_, window) in clip.Cleaned(montage))
        {
            // The filters settle in the first second, so it does not count.
            int[] good = isSettled
                ? [.. Enumerable.Range(0, montage.Count).Where(channel => !window.BadChannels.Has(channel))]
                : [];
            isSettled = true;
            foreach (var channel in good)
            {
                seconds[channel]++;
            }

            foreach (var (band, filter) in filters.Index())
            {
                filter.Filter(window, filtered);
                Lanes.Power(filtered, power);
                foreach (var channel in good)
                {
                    logPowers[band, channel] += Math.Log(power[channel]);
                }
            }
        }

        for (var band = 0; band < bands.Count; band++)
        {
            for (var channel = 0; channel < montage.Count; channel++)
            {
                logPowers[band, channel] /= seconds[channel];
            }
        }

        return logPowers;
    }

    /// <summary>
    /// Each person's own means are taken out, so that differences between people cannot pass for an effect. Null where
    /// there are too few trials, or nothing varies.
    /// </summary>
    private static BandCorrelation? Correlate(Target target, Electrode electrode, Band band, IEnumerable<Point> points)
    {
        var people = points
            .Where(point => double.IsFinite(point.Power + point.Target))
            .GroupBy(point => point.Subject)
            .ToArray();
        var centred = people.SelectMany(Centred).ToArray();
        var freedom = centred.Length - people.Length - 1;
        if (freedom < 1 || centred.All(point => Math.Abs(point.Target) < LeastVariation))
        {
            return null;
        }

        var r = Correlation.Pearson(centred.Select(point => point.Power), centred.Select(point => point.Target));
        if (double.IsNaN(r) || Math.Abs(r) > LargestR)
        {
            return null;
        }

        var t = Math.Abs(r) * Math.Sqrt(freedom / Math.Max(1 - (r * r), LeastUnexplainedShare));
        var p = 2 * StudentT.CDF(0, 1, freedom, -t);
        return new BandCorrelation(target.Name, electrode, band, Math.Clamp(r, -1, 1), centred.Length, p, QValue: p);
    }

    private static IEnumerable<Point> Centred(IEnumerable<Point> person)
    {
        var meanPower = person.Average(point => point.Power);
        var meanTarget = person.Average(point => point.Target);
        return person.Select(point => new Point(point.Subject, point.Power - meanPower, point.Target - meanTarget));
    }

    /// <summary>Benjamini and Hochberg's correction, which works from the largest p-value down.</summary>
    private static BandCorrelation[] Corrected(BandCorrelation[] all)
    {
        var largestFirst = Enumerable.Range(0, all.Length).OrderByDescending(index => all[index].PValue).ToArray();
        var lowest = 1.0;
        var rank = all.Length;
        foreach (var index in largestFirst)
        {
            lowest = Math.Min(lowest, all[index].PValue * all.Length / rank);
            all[index] = all[index] with { QValue = lowest };
            rank--;
        }

        return all;
    }

    private sealed record Target(string Name, Func<Example, double> ValueOf);

    private readonly record struct Point(string? Subject, double Power, double Target);
}
