using EdgeEmo.Core.Classifiers;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// Each calibration trial's mean log power in every band and channel, from which a later baseline's electrode gains are
/// told. A gain moves all of a channel's bands alike; a mood moves them as the trials differ. Generalised least squares
/// tells the two apart, so the wearer need not be in any particular mood during the baseline.
/// </summary>
internal sealed class PowerProfile(int channels, float[][] trials)
{
    private const int MostTrials = 32;
    private const double DiagonalLoad = 0.3;
    private const double LeastVariance = 1e-4;
    private const float LeastPower = 1e-6f;

    public static PowerProfile Of(int channels, IReadOnlyList<TrialFeatures> trials) =>
        new(channels, [.. Thinning.Evenly(trials, MostTrials).Select(trial => MeanLogPower(channels, trial.Seconds))]);

    public static PowerProfile Read(BinaryReader reader, int channels, int bands)
    {
        var trialCount = reader.ReadCount(1, MostTrials);
        return new PowerProfile(channels, reader.ReadEach(trialCount, source => source.ReadFinite(channels * bands)));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(trials.Length);
        foreach (var trial in trials)
        {
            writer.WriteArray<float>(trial);
        }
    }

    /// <summary>What to multiply each channel by, so that the baseline looks like the calibration.</summary>
    public float[] CorrectionsFor(IReadOnlyList<float[]> baseline)
    {
        var mean = Discriminant.Mean(trials);
        var now = MeanLogPower(channels, baseline);
        var spread = Matrix<double>.Build.Dense(trials.Length, mean.Length, (trial, i) => trials[trial][i] - mean[i]);
        var covariance = spread.TransposeThisAndMultiply(spread) / trials.Length;
        covariance.SetDiagonal((covariance.Diagonal() * (1 + DiagonalLoad)) + LeastVariance);
        var design = Matrix<double>.Build.Dense(mean.Length, channels, (i, channel) => i % channels == channel ? 1 : 0);
        var weights = covariance.Cholesky().Solve(design);
        var change = Vector<double>.Build.Dense(mean.Length, i => now[i] - mean[i]);
        var logPowerGains = weights.TransposeThisAndMultiply(design).Solve(weights.TransposeThisAndMultiply(change));
        return [.. logPowerGains.Select(gain => (float)Math.Exp(-gain / 2))];
    }

    /// <summary>Shape (bands, channels).</summary>
    private static float[] MeanLogPower(int channels, IReadOnlyList<float[]> seconds)
    {
        var pairs = Packed.Length(channels);
        var means = new float[seconds[0].Length / pairs * channels];
        for (var i = 0; i < means.Length; i++)
        {
            var (band, channel) = Math.DivRem(i, channels);
            var feature = CovarianceExtractor.PowerIndex(band, channel, channels);
            means[i] = seconds.Average(second => MathF.Log(second[feature] + LeastPower));
        }

        return means;
    }
}
