using System.Numerics;
using EdgeEmo.Core.Signal;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EdgeEmo.Core.Cleaning;

internal enum Artefact
{
    Blink,
    EyeMovement,
    Muscle,
}

/// <summary>Tells artefacts from brain sources by where on the scalp a component lies and by its spectrum.</summary>
internal static class ArtefactJudge
{
    // F7 and F8 lie just ahead of the first line; T7, Cz and T8 lie just behind the second.
    private const double ForeheadY = 0.55;
    private const double EarsY = 0.01;

    private const double LeastForeheadRatio = 4;
    private const double GreatestEyeFocus = 0.85;
    private const double LeastSlowShare = 0.45;
    private const double SureSlowShare = 0.7;
    private const double LeastExcessKurtosis = 2;
    private const double LeastMuscleRatio = 1.5;
    private const double LeastMuscleFocus = 0.5;

    private static readonly double[] Taper = Window.HannPeriodic(EegWindow.RateHz);

    /// <summary>Null for a component that may come from the brain.</summary>
    public static Artefact? Judge(Component component, Montage montage)
    {
        var powers = PowerByHertz(component.Activity);
        var pattern = component.Pattern;
        var channels = Enumerable.Range(0, montage.Count).ToArray();
        var forehead = Array.FindAll(channels, channel => montage[channel].Y > ForeheadY);
        double MeanPower(IEnumerable<int> region) =>
            region.Select(channel => pattern[channel] * pattern[channel]).DefaultIfEmpty().Average();
        double ShareOfStrongest(int count) =>
            pattern.Select(weight => weight * weight).OrderDescending().Take(count).Sum() / pattern.DotProduct(pattern);

        // The eyes give slow waves, mostly in bursts, that are strong on the forehead and weak behind the ears.
        // The same at one electrode alone is a loose contact, and removing it would take that electrode's EEG too.
        var isSpread = forehead.Length == 1 || ShareOfStrongest(1) < GreatestEyeFocus;
        var slowShare = powers[1..5].Sum() / powers[1..46].Sum();
        var excessKurtosis = component.Activity.Average(value => (double)value * value * value * value) - 3;
        var isSlow = slowShare > (excessKurtosis > LeastExcessKurtosis ? LeastSlowShare : SureSlowShare);
        if (
            isSlow
            && isSpread
            && MeanPower(forehead)
                > LeastForeheadRatio * MeanPower(channels.Where(channel => montage[channel].Y < EarsY))
        )
        {
            // A blink moves both sides the same way, and a glance moves them apart.
            var (together, apart) = (
                forehead.Sum(channel => pattern[channel]),
                forehead.Sum(channel => pattern[channel] * Math.Sign(montage[channel].X))
            );
            return Math.Abs(together) >= Math.Abs(apart) ? Artefact.Blink : Artefact.EyeMovement;
        }

        // The brain's spectrum falls with frequency. A muscle's rises, and the muscle lies under one or two electrodes.
        var focus = ShareOfStrongest(1 + (montage.Count / 20));
        return powers[20..45].Average() > LeastMuscleRatio * powers[5..14].Average() && focus > LeastMuscleFocus
            ? Artefact.Muscle
            : null;
    }

    private static double[] PowerByHertz(float[] activity)
    {
        var powers = new double[EegWindow.RateHz / 2];
        var second = new Complex[EegWindow.RateHz];
        for (var start = 0; start < activity.Length; start += second.Length)
        {
            for (var i = 0; i < second.Length; i++)
            {
                second[i] = activity[start + i] * Taper[i];
            }

            Fourier.Forward(second);
            for (var hertz = 0; hertz < powers.Length; hertz++)
            {
                powers[hertz] += second[hertz].MagnitudeSquared();
            }
        }

        return powers;
    }
}
