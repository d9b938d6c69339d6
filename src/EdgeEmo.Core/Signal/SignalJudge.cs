using System.Numerics;

namespace EdgeEmo.Core.Signal;

internal enum SignalGrade
{
    Usable,

    /// <summary>Spoilt by something that passes, such as a movement or lost samples.</summary>
    Disturbed,

    /// <summary>Flat, unworn, noise or nothing at all.</summary>
    NoEeg,
}

/// <summary>Decides for each second which channels carry EEG, from the signal alone.</summary>
internal sealed class SignalJudge(Montage montage)
{
    // From 1.5 to 6 Hz, the median electrode has 0.5 to 0.8 microvolts on a table, and 1.5 or more on a head.
    private const float DeadSlowMicrovolts = 0.65f;
    private const float UnwornSlowMicrovolts = 1.05f;
    private const float FlatStepMicrovolts = 0.05f;

    // Well above a blink or a clenched jaw.
    private const float LoudStepMicrovolts = 120;
    private const float LoudSlowMicrovolts = 300;

    // White noise has about 0.3, EEG below 0.02.
    private const float NoiseTopShare = 0.06f;

    private readonly float[] _previousLowPower = new float[montage.Count];
    private readonly float[] _previousStepPower = new float[montage.Count];

    public SignalMeter Meter { get; } = new(montage);

    public ulong BadChannels { get; private set; }

    /// <summary>Those of the <see cref="BadChannels"/> that are more than disturbed.</summary>
    public ulong DeadChannels { get; private set; }

    public float Quality { get; private set; }

    public SignalGrade Grade => GradeOf(BadChannels, DeadChannels, montage.Count);

    /// <summary>One of two or three channels may be bad, two of four to seven, and 40 % of more.</summary>
    public static int BadChannelsAllowed(int channels) => Math.Max(Math.Min(2, channels / 2), channels * 2 / 5);

    public static SignalGrade GradeOf(ulong bad, ulong dead, int channels) =>
        BitOperations.PopCount(bad) <= BadChannelsAllowed(channels) ? SignalGrade.Usable
        : BitOperations.PopCount(dead) <= BadChannelsAllowed(channels) ? SignalGrade.Disturbed
        : SignalGrade.NoEeg;

    public void Reset()
    {
        Meter.Reset();
        Array.Clear(_previousLowPower);
    }

    public void Judge(EegWindow raw)
    {
        Meter.Measure(raw);
        var isEeg = !IsUnworn() && !IsBridged() && !IsIndependentNoise();
        (BadChannels, DeadChannels, Quality) = (0, 0, 0);
        for (var channel = 0; channel < montage.Count; channel++)
        {
            var grade = isEeg ? GradeChannel(channel) : SignalGrade.NoEeg;
            BadChannels |= grade == SignalGrade.Usable ? 0 : 1UL << channel;
            DeadChannels |= grade == SignalGrade.NoEeg ? 1UL << channel : 0;
            Quality += grade == SignalGrade.Usable ? QualityOf(channel) / montage.Count : 0;
            (_previousLowPower[channel], _previousStepPower[channel]) = (LowPower(channel), Meter.StepPower[channel]);
        }

        Quality = Math.Min(Quality, 1);
    }

    private static float Square(float value) => value * value;

    private static bool IsSteady(float power, float previous) => Math.Abs(power - previous) < 0.04f * previous;

    private float LowPower(int channel) => Meter.SlowPower[channel] + Meter.AlphaPower[channel];

    /// <summary>Falls by half as a channel nears either limit of loudness.</summary>
    private float QualityOf(int channel) =>
        Meter.Repair.ReceivedShare[channel]
        / (
            1
            + Math.Max(
                Meter.StepPower[channel] / Square(LoudStepMicrovolts / 2),
                Meter.SlowPower[channel] / Square(LoudSlowMicrovolts / 2)
            )
        );

    private SignalGrade GradeChannel(int channel)
    {
        var (stepPower, slowPower) = (Meter.StepPower[channel], Meter.SlowPower[channel]);
        if (Meter.Repair.ReceivedShare[channel] < 0.7f)
        {
            return Meter.Repair.ReceivedShare[channel] < 0.05f ? SignalGrade.NoEeg : SignalGrade.Disturbed;
        }

        if (
            Meter.Repair.PowerWithMains[channel] < Square(FlatStepMicrovolts)
            || slowPower < Square(DeadSlowMicrovolts)
            || IsHumAlone(channel)
        )
        {
            return SignalGrade.NoEeg;
        }

        if (stepPower > Square(LoudStepMicrovolts) || Meter.TopPower[channel] > NoiseTopShare * LowPower(channel))
        {
            // The ratio is 0.64 for noise that fills the second, and far less for a burst.
            return Square(Meter.Repair.MeanStep[channel]) > 0.45f * stepPower
                ? SignalGrade.NoEeg
                : SignalGrade.Disturbed;
        }

        return slowPower > Square(LoudSlowMicrovolts) ? SignalGrade.Disturbed : SignalGrade.Usable;
    }

    /// <summary>Harmonics of the mains can fold into the bands of EEG, but no brain repeats its power from second to second.</summary>
    private bool IsHumAlone(int channel) =>
        Meter.Repair.PowerWithMains[channel] > 3 * Meter.StepPower[channel]
        && IsSteady(LowPower(channel), _previousLowPower[channel])
        && IsSteady(Meter.StepPower[channel], _previousStepPower[channel]);

    private bool IsUnworn()
    {
        var faint = 0;
        for (var channel = 0; channel < montage.Count; channel++)
        {
            faint += Meter.SlowPower[channel] < Square(UnwornSlowMicrovolts) ? 1 : 0;
        }

        return 2 * faint > montage.Count;
    }

    /// <summary>Pads that touch, or one signal copied to every channel. Electrodes on a head differ by far more than 1 %.</summary>
    private bool IsBridged()
    {
        const int FewestChannels = 4;
        var copies = 0;
        for (var channel = 0; channel < montage.Count - 1; channel++)
        {
            copies += Meter.NeighbourDifference[channel] < Square(0.01f) * Meter.StepPower[channel] ? 1 : 0;
        }

        return montage.Count >= FewestChannels && 2 * copies > montage.Count;
    }

    /// <summary>Noise that an amplifier has low-passed: its spectrum is level, and unlike EEG its channels share nothing.</summary>
    private bool IsIndependentNoise()
    {
        const int FewestChannels = 8;
        const float Tiny = 1e-12f;
        var (tilt, shared) = (0f, 0f);
        for (var channel = 0; channel < montage.Count - 1; channel++)
        {
            tilt += LowPower(channel) / (Meter.StepPower[channel] + Tiny);
            var (own, next) = (Meter.StepPower[channel], Meter.StepPower[channel + 1]);
            shared += Square((own + next - Meter.NeighbourDifference[channel]) / 2) / ((own * next) + Tiny);
        }

        return montage.Count >= FewestChannels
            && tilt < 0.35f * (montage.Count - 1)
            && shared < 0.04f * (montage.Count - 1);
    }
}
