using System.Numerics;
using System.Numerics.Tensors;

namespace EdgeEmo.Core.Signal;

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

    // The squared mean step over the mean squared step is 0.64 for noise that fills the second, and far less for a
    // burst.
    private const float LastingNoiseRatio = 0.45f;

    // Shares of a second's samples that must arrive for it to be usable, and to count as signal at all.
    private const float UsableReceivedShare = 0.7f;
    private const float LeastReceivedShare = 0.05f;

    // Hum alone has this many times its power before the notches, and changes by less than this share each second.
    private const float HumPowerRatio = 3;
    private const float SteadyChangeShare = 0.04f;

    // From this many times its power before the notches, a channel's noise is blamed on hum.
    private const float LeakingHumRatio = 300;

    // Electrodes on a head differ by far more than this share.
    private const float BridgedDifferenceShare = 0.01f;

    // Noise stays below both, on average over the channels: slow power over step power, and r squared with the next
    // channel.
    private const float NoiseTilt = 0.35f;
    private const float NoiseSharedPower = 0.04f;

    private readonly float[] _previousLowPower = new float[montage.Count];
    private readonly float[] _previousStepPower = new float[montage.Count];
    private readonly NoiseFloor[] _floors = new NoiseFloor[montage.Count];
    private readonly int[] _channelsByFault = new int[Enum.GetValues<SignalFault>().Length];

    public SignalMeter Meter { get; } = new(montage);

    public ulong BadChannels { get; private set; }

    /// <summary>Those of the <see cref="BadChannels"/> that are more than disturbed.</summary>
    public ulong DeadChannels { get; private set; }

    /// <summary>Those of the <see cref="BadChannels"/> that hold fast noise, as tense muscles give.</summary>
    public ulong NoisyChannels { get; private set; }

    /// <summary>What is wrong with most of the <see cref="BadChannels"/>. Null where there are none.</summary>
    public SignalFault? Fault { get; private set; }

    public float Quality { get; private set; }

    public SignalGrade Grade => GradeOf(BadChannels, DeadChannels, montage.Count);

    /// <summary>One of two or three channels may be bad, two of four to seven, and 40 % of more.</summary>
    public static int BadChannelsAllowed(int channels) => Math.Max(Math.Min(2, channels / 2), channels * 2 / 5);

    public static SignalGrade GradeOf(ulong bad, ulong dead, int channels)
    {
        var allowed = BadChannelsAllowed(channels);
        if (BitOperations.PopCount(bad) <= allowed)
        {
            return SignalGrade.Usable;
        }

        return BitOperations.PopCount(dead) <= allowed ? SignalGrade.Disturbed : SignalGrade.NoEeg;
    }

    public void Reset()
    {
        Meter.Reset();
        Array.Clear(_previousLowPower);
        Array.Clear(_floors);
    }

    public void Judge(EegWindow raw)
    {
        Meter.Measure(raw);
        var sharedFault = FaultOfAll();
        Array.Clear(_channelsByFault);
        BadChannels = 0;
        DeadChannels = 0;
        NoisyChannels = 0;
        Quality = 0;
        for (var channel = 0; channel < montage.Count; channel++)
        {
            _floors[channel].Add(Meter.Bands.TopPower[channel], LowPower(channel));
            var (grade, fault) = sharedFault is null ? GradeChannel(channel) : (SignalGrade.NoEeg, sharedFault);
            if (fault is null)
            {
                Quality += QualityOf(channel) / montage.Count;
            }
            else
            {
                BadChannels |= ChannelMask.Of(channel);
                NoisyChannels |= fault == SignalFault.Muscle ? ChannelMask.Of(channel) : 0;
                _channelsByFault[(int)fault]++;
            }

            if (grade == SignalGrade.NoEeg)
            {
                DeadChannels |= ChannelMask.Of(channel);
            }

            _previousLowPower[channel] = LowPower(channel);
            _previousStepPower[channel] = Meter.StepPower[channel];
        }

        Quality = Math.Min(Quality, 1);
        Fault = BadChannels == 0 ? null : (SignalFault)TensorPrimitives.IndexOfMax<int>(_channelsByFault);
    }

    private static float Square(float value) => value * value;

    private static bool IsSteady(float power, float previous) =>
        Math.Abs(power - previous) < SteadyChangeShare * previous;

    private float LowPower(int channel) => Meter.Bands.SlowPower[channel] + Meter.Bands.AlphaPower[channel];

    /// <summary>Falls by half as a channel nears either limit of loudness.</summary>
    private float QualityOf(int channel)
    {
        var stepLoudness = Meter.StepPower[channel] / Square(LoudStepMicrovolts / 2);
        var slowLoudness = Meter.Bands.SlowPower[channel] / Square(LoudSlowMicrovolts / 2);
        return Meter.Repair.ReceivedShare[channel] / (1 + Math.Max(stepLoudness, slowLoudness));
    }

    private SignalFault? FaultOfAll()
    {
        if (IsUnworn())
        {
            // A second that never arrived, or one of hum alone, is as faint as a headset on a table.
            return Meter.Repair.ReceivedShare[0] < UsableReceivedShare ? SignalFault.LostSamples
                : IsHumLeaking(0) ? SignalFault.Hum
                : SignalFault.NotWorn;
        }

        if (IsBridged())
        {
            return SignalFault.TouchingPads;
        }

        return IsIndependentNoise() ? SignalFault.Noise : null;
    }

    private (SignalGrade Grade, SignalFault? Fault) GradeChannel(int channel)
    {
        var stepPower = Meter.StepPower[channel];
        var slowPower = Meter.Bands.SlowPower[channel];
        var received = Meter.Repair.ReceivedShare[channel];
        if (received < UsableReceivedShare)
        {
            return (received < LeastReceivedShare ? SignalGrade.NoEeg : SignalGrade.Disturbed, SignalFault.LostSamples);
        }

        if (IsHumAlone(channel))
        {
            return (SignalGrade.NoEeg, SignalFault.Hum);
        }

        var isFlat = Meter.Repair.PowerWithMains[channel] < Square(FlatStepMicrovolts);
        if (isFlat || slowPower < Square(DeadSlowMicrovolts))
        {
            return (SignalGrade.NoEeg, SignalFault.LooseElectrode);
        }

        var isTooLoud = stepPower > Square(LoudStepMicrovolts);
        if (isTooLoud || _floors[channel].IsNoise)
        {
            var fillsTheSecond = Square(Meter.Repair.MeanStep[channel]) > LastingNoiseRatio * stepPower;
            return (fillsTheSecond ? SignalGrade.NoEeg : SignalGrade.Disturbed, KindOfNoise(channel, isTooLoud));
        }

        return slowPower > Square(LoudSlowMicrovolts)
            ? (SignalGrade.Disturbed, SignalFault.LooseElectrode)
            : (SignalGrade.Usable, null);
    }

    private bool IsHumLeaking(int channel) =>
        Meter.Repair.PowerWithMains[channel] > LeakingHumRatio * Meter.StepPower[channel];

    private SignalFault KindOfNoise(int channel, bool isTooLoud) =>
        IsHumLeaking(channel) ? SignalFault.Hum
        : isTooLoud ? SignalFault.Noise
        : SignalFault.Muscle;

    /// <summary>
    /// Harmonics of the mains can fold into the bands of EEG, but no brain repeats its power from second to second.
    /// </summary>
    private bool IsHumAlone(int channel) =>
        Meter.Repair.PowerWithMains[channel] > HumPowerRatio * Meter.StepPower[channel]
        && IsSteady(LowPower(channel), _previousLowPower[channel])
        && IsSteady(Meter.StepPower[channel], _previousStepPower[channel]);

    private bool IsUnworn()
    {
        var faint = 0;
        for (var channel = 0; channel < montage.Count; channel++)
        {
            faint += Meter.Bands.SlowPower[channel] < Square(UnwornSlowMicrovolts) ? 1 : 0;
        }

        return 2 * faint > montage.Count;
    }

    /// <summary>Pads that touch, or one signal copied to every channel.</summary>
    private bool IsBridged()
    {
        const int FewestChannels = 4;
        var copies = 0;
        for (var channel = 0; channel < montage.Count - 1; channel++)
        {
            var isCopy = Meter.NeighbourDifference[channel] < Square(BridgedDifferenceShare) * Meter.StepPower[channel];
            copies += isCopy ? 1 : 0;
        }

        return montage.Count >= FewestChannels && 2 * copies > montage.Count;
    }

    /// <summary>
    /// Noise that an amplifier has low-passed: its spectrum is level, and unlike EEG its channels share nothing.
    /// </summary>
    private bool IsIndependentNoise()
    {
        const int FewestChannels = 8;
        const float Tiny = 1e-12f;
        var tilt = 0f;
        var shared = 0f;
        for (var channel = 0; channel < montage.Count - 1; channel++)
        {
            tilt += LowPower(channel) / (Meter.StepPower[channel] + Tiny);
            var own = Meter.StepPower[channel];
            var next = Meter.StepPower[channel + 1];
            shared += Square((own + next - Meter.NeighbourDifference[channel]) / 2) / ((own * next) + Tiny);
        }

        return montage.Count >= FewestChannels
            && tilt < NoiseTilt * (montage.Count - 1)
            && shared < NoiseSharedPower * (montage.Count - 1);
    }
}
