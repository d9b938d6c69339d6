using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EdgeEmo.Core.Analysis;

/// <summary>Pearson's r between one electrode's log power in one band and a target, over whole trials and within people.</summary>
/// <param name="Target"><c>valence</c>, <c>arousal</c>, or <c>label:NAME</c> for that label against the others.</param>
/// <param name="QValue">The p-value after Benjamini and Hochberg's correction for all the correlations that were tried.</param>
public sealed record BandCorrelation(
    string Target,
    Electrode Electrode,
    Band Band,
    double R,
    int Trials,
    double PValue,
    double QValue
)
{
    public bool IsSignificant => QValue <= Verdict.SignificanceLevel;
}

public static class BandCorrelations
{
    /// <summary>With the ratings where trials have them, and otherwise with each label. What cannot be computed is left out.</summary>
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
        return Corrected([
            .. from target in Targets(labelled.Labels, examples)
            from band in bands.Index()
            from channel in Enumerable.Range(0, montage.Count)
            let points = examples.Select(
                (example, index) => (example.Trial.Subject, powers[index][band.Index, channel], target.ValueOf(example))
            )
            let found = WithinPeople(points)
            where double.IsFinite(found.R)
            select new BandCorrelation(
                target.Name,
                montage[channel],
                band.Item,
                found.R,
                found.Trials,
                found.PValue,
                found.PValue
            ),
        ]);
    }

    private static IEnumerable<(string Name, Func<Example, double> ValueOf)> Targets(
        IReadOnlyList<string> labels,
        IReadOnlyList<Example> examples
    )
    {
        if (examples.Select(example => example.Trial.Rating).OfType<Rating>().Distinct().Count() > 1)
        {
            return
            [
                ("valence", example => example.Trial.Rating?.Valence ?? double.NaN),
                ("arousal", example => example.Trial.Rating?.Arousal ?? double.NaN),
            ];
        }

        // Of two labels, the second would only mirror the first.
        return labels
            .Take(labels.Count == 2 ? 1 : labels.Count)
            .Select<string, (string, Func<Example, double>)>(
                (label, index) => ($"label:{label}", example => example.Class == index ? 1 : 0)
            );
    }

    /// <summary>Shape (bands, channels): the mean over the seconds in which the channel was good, and NaN with none.</summary>
    private static double[,] LogPowers(EegClip clip, Montage montage, IReadOnlyList<Band> bands)
    {
        var filters = bands.Select(band => new BandPass(band, montage)).ToArray();
        var filtered = new EegWindow(montage);
        var (power, logPowers) = (new float[filtered.Stride], new double[bands.Count, montage.Count]);
        var seconds = new int[montage.Count];
        foreach (var (index, (_, window)) in clip.Cleaned(montage).Index())
        {
            // The filters settle in the first second.
            var good = Enumerable
                .Range(0, montage.Count)
                .Where(channel => index > 0 && (window.BadChannels >> channel & 1) == 0)
                .ToList();
            good.ForEach(channel => seconds[channel]++);
            foreach (var (band, filter) in filters.Index())
            {
                filter.Filter(window, filtered);
                Lanes.Power(filtered, power);
                good.ForEach(channel => logPowers[band, channel] += Math.Log(power[channel]));
            }
        }

        for (var cell = 0; cell < logPowers.Length; cell++)
        {
            logPowers[cell / montage.Count, cell % montage.Count] /= seconds[cell % montage.Count];
        }

        return logPowers;
    }

    /// <summary>Each person's own means are taken out, so that differences between people cannot pass for an effect.</summary>
    private static (double R, int Trials, double PValue) WithinPeople(
        IEnumerable<(string? Subject, double Power, double Target)> points
    )
    {
        var people = points
            .Where(point => double.IsFinite(point.Power + point.Target))
            .GroupBy(point => point.Subject)
            .ToArray();
        var centred = people
            .SelectMany(own =>
            {
                var (power, target) = (own.Average(point => point.Power), own.Average(point => point.Target));
                return own.Select(point => (Power: point.Power - power, Target: point.Target - target));
            })
            .ToArray();
        var freedom = centred.Length - people.Length - 1;
        if (
            freedom < 1
            || centred.All(point => Math.Abs(point.Target) < 1e-9)
            || Correlation.Pearson(centred.Select(point => point.Power), centred.Select(point => point.Target))
                is not (>= -1.001 and <= 1.001 and var r)
        )
        {
            return (double.NaN, centred.Length, 1);
        }

        var t = Math.Abs(r) * Math.Sqrt(freedom / Math.Max(1 - (r * r), 1e-12));
        return (Math.Clamp(r, -1, 1), centred.Length, 2 * StudentT.CDF(0, 1, freedom, -t));
    }

    private static BandCorrelation[] Corrected(BandCorrelation[] all)
    {
        var (lowest, rank) = (1.0, all.Length);
        foreach (var index in Enumerable.Range(0, all.Length).OrderByDescending(index => all[index].PValue).ToArray())
        {
            lowest = Math.Min(lowest, all[index].PValue * all.Length / rank--);
            all[index] = all[index] with { QValue = lowest };
        }

        return all;
    }
}
