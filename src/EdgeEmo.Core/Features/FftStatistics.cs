using System.Numerics;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

internal enum FftStatistic
{
    Mean,
    Deviation,
    Power,
    Minimum,
    Maximum,
    Energy,
}

/// <summary>
/// Statistics of the FFT amplitudes within each band (Sarno et al. 2016). Shape (channels, bands, statistics).
/// </summary>
internal sealed class FftStatistics(Montage montage, Band[] bands, FftStatistic[] statistics)
    : ChannelFeatures(
        montage,
        [.. Enumerable.Range(0, montage.Count)],
        [.. bands.SelectMany(band => statistics.Select(statistic => $"{band.Name}_{statistic}".ToLowerInvariant()))]
    )
{
    protected override void Measure(Span<Vector<float>> series, Span<Vector<float>> values)
    {
        Span<Vector<float>> amplitudes = stackalloc Vector<float>[Spectrum.Bins];
        Spectrum.Amplitudes(series, amplitudes);
        var next = 0;
        foreach (var band in bands)
        {
            var bins = amplitudes[(int)Math.Ceiling(band.LowHz)..(int)band.HighHz];
            foreach (var statistic in statistics)
            {
                values[next] = statistic switch
                {
                    FftStatistic.Mean => Columns.Mean(bins),
                    FftStatistic.Deviation => Vector.SquareRoot(Columns.Variance(bins)),
                    FftStatistic.Power => Columns.SumOfSquares(bins),
                    FftStatistic.Energy => Columns.SumOfSquares(bins) * EegWindow.RateHz,
                    _ => Extreme(bins, isLeast: statistic == FftStatistic.Minimum),
                };
                next++;
            }
        }
    }

    private static Vector<float> Extreme(ReadOnlySpan<Vector<float>> bins, bool isLeast)
    {
        var extreme = bins[0];
        foreach (var bin in bins)
        {
            extreme = isLeast ? Vector.Min(extreme, bin) : Vector.Max(extreme, bin);
        }

        return extreme;
    }
}
