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
    private const double NormalKurtosis = 3;

    // A muscle lies under one electrode, and under one more for each this many on the head.
    private const int ElectrodesPerMuscle = 20;

    // Ranges of the spectrum, which has a bin for each hertz.
    private static readonly Range SlowHz = 1..5;
    private static readonly Range WholeHz = 1..46;
    private static readonly Range RhythmHz = 5..14;
    private static readonly Range MuscleHz = 20..45;

    private static readonly double[] Taper = Window.HannPeriodic(EegWindow.RateHz);

    /// <summary>Null for a component that may come from the brain.</summary>
    public static Artefact? Judge(Component component, Montage montage)
    {
        var powers = PowerByHertz(component.Activity);
        var pattern = component.Pattern;
        var forehead = Enumerable.Range(0, montage.Count).Where(channel => montage[channel].Y > ForeheadY).ToArray();
        if (IsSlow(component, powers) && LiesAtTheEyes(component, montage, forehead))
        {
            // A blink moves both sides the same way, and a glance moves them apart.
            var together = forehead.Sum(channel => pattern[channel]);
            var apart = forehead.Sum(channel => pattern[channel] * Math.Sign(montage[channel].X));
            return Math.Abs(together) >= Math.Abs(apart) ? Artefact.Blink : Artefact.EyeMovement;
        }

        // The brain's spectrum falls with frequency. A muscle's rises, and the muscle lies under one or two electrodes.
        var isRising = powers[MuscleHz].Average() > LeastMuscleRatio * powers[RhythmHz].Average();
        var focus = ShareOfStrongest(component, 1 + (montage.Count / ElectrodesPerMuscle));
        return isRising && focus > LeastMuscleFocus ? Artefact.Muscle : null;
    }

    /// <summary>The eyes give slow waves, mostly in bursts. Without bursts, more of the power must be slow.</summary>
    private static bool IsSlow(Component component, double[] powers)
    {
        var slowShare = powers[SlowHz].Sum() / powers[WholeHz].Sum();
        var kurtosis = component.Activity.Average(value => (double)value * value * value * value);
        var hasBursts = kurtosis - NormalKurtosis > LeastExcessKurtosis;
        return slowShare > (hasBursts ? LeastSlowShare : SureSlowShare);
    }

    /// <summary>
    /// Strong on the forehead and weak behind the ears. The same at one electrode alone is a loose contact, and
    /// removing it would take that electrode's EEG too.
    /// </summary>
    private static bool LiesAtTheEyes(Component component, Montage montage, int[] forehead)
    {
        var pattern = component.Pattern;
        double MeanPower(IEnumerable<int> region) =>
            region.Select(channel => pattern[channel] * pattern[channel]).DefaultIfEmpty().Average();

        var behindEars = Enumerable.Range(0, montage.Count).Where(channel => montage[channel].Y < EarsY);
        var isSpread = forehead.Length == 1 || ShareOfStrongest(component, 1) < GreatestEyeFocus;
        return isSpread && MeanPower(forehead) > LeastForeheadRatio * MeanPower(behindEars);
    }

    private static double ShareOfStrongest(Component component, int electrodes)
    {
        var powers = component.Pattern.Select(weight => weight * weight);
        return powers.OrderDescending().Take(electrodes).Sum() / component.Pattern.DotProduct(component.Pattern);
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
