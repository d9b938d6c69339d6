using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Readings;

/// <summary>Gives one stream's <see cref="SignalReadings"/> from the judge's filters, without allocating.</summary>
internal sealed class ReadingsMeter(StreamFormat format)
{
    /// <summary>After this long without EEG, the headset may be on another head.</summary>
    private const int ForgetAfterSeconds = 20;

    private readonly PowerSpectra _spectra = new(format.Montage);
    private readonly EyesMeter _eyes = new(format.Montage);
    private readonly BlinkCounter _blinks = new(format.Montage);
    private readonly ElectrodePair? _frontal = ElectrodePair.FirstIn(
        format.Montage,
        ("F3", "F4"),
        ("AF3", "AF4"),
        ("F7", "F8"),
        ("AF7", "AF8"),
        ("Fp1", "Fp2")
    );

    private int _unusableSeconds;

    public MotionMeter Motion { get; } = new(format.MotionChannels);

    public void ForgetWearer() => _eyes.Reset();

    public SignalReadings Measure(SignalJudge judge)
    {
        var isUsable = judge.Grade == SignalGrade.Usable;
        _unusableSeconds = isUsable ? 0 : Math.Min(_unusableSeconds + 1, ForgetAfterSeconds);
        if (_unusableSeconds == ForgetAfterSeconds)
        {
            ForgetWearer();
        }

        // A clenched jaw spoils a second for everything else, and is what the muscle's reading is there for.
        var bad = isUsable ? judge.BadChannels : ulong.MaxValue;
        var isOnAHead = isUsable || judge.Fault == SignalFault.Muscle;
        var dead = isOnAHead ? judge.BadChannels & ~judge.NoisyChannels : ulong.MaxValue;
        _spectra.Measure(judge.Meter.Level);
        return new SignalReadings
        {
            Delta = _spectra.MeanPowerIn(Band.Delta, bad),
            Theta = _spectra.MeanPowerIn(Band.Theta, bad),
            Alpha = _spectra.MeanPowerIn(Band.Alpha, bad),
            Beta = _spectra.MeanPowerIn(Band.Beta, bad),
            Gamma = _spectra.MeanPowerIn(Band.Gamma, bad),
            AlphaAsymmetry = AlphaAsymmetry(bad),
            Eyes = _eyes.Observe(_spectra, bad),
            Blinks = _blinks.Count(judge.Meter.Bands.SlowWaves, dead),
            MuscleMicrovolts = _spectra.MeanPowerIn(Band.Gamma, dead) is { } power ? MathF.Sqrt(power) : null,
            MotionCounts = Motion.Take(),
        };
    }

    private float? AlphaAsymmetry(ulong badChannels)
    {
        if (_frontal is null || _frontal.IsAmong(badChannels))
        {
            return null;
        }

        var asymmetry = MathF.Log(
            _spectra.PowerIn(Band.Alpha, _frontal.Right) / _spectra.PowerIn(Band.Alpha, _frontal.Left)
        );
        return float.IsFinite(asymmetry) ? asymmetry : null;
    }
}
