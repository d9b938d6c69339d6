using System.Numerics.Tensors;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Devices.Simulation;

/// <summary>
/// EEG at 128 Hz: 1/f sources, rhythms and blinks, each spread over the electrodes near it.
/// Neighbours therefore move together, as on a real scalp.
/// </summary>
internal sealed class SimulatedHead
{
    public const int RateHz = 128;
    private const int BackgroundSources = 16;
    private const float BackgroundMicrovolts = 3;
    private const float SensorMicrovolts = 0.7f;
    private const int BlinkSamples = RateHz * 3 / 10;

    // A change of mood takes about a quarter of a second.
    private const float GainGlide = 4f / RateHz;

    // Equal low-pass noises, two octaves apart, add up to 1/f.
    private static readonly float[] PinkPoles =
    [
        .. new[] { 0.25, 1, 4, 16 }.Select(cornerHz => (float)Math.Exp(-2 * Math.PI * cornerHz / RateHz)),
    ];
    private static readonly float[] PinkDrives =
    [
        .. PinkPoles.Select(pole => BackgroundMicrovolts * MathF.Sqrt(1 - (pole * pole))),
    ];
    private static readonly SourcePlace Eyes = new(X: 0, Y: 1.15, Spread: 0.5);

    private readonly NoiseSource _noise;
    private readonly float[] _pink = new float[BackgroundSources * PinkPoles.Length];
    private readonly Resonator[] _resonators = [.. BrainRhythm.All.Select(rhythm => new Resonator(rhythm))];

    // Background, rhythms, the eyes.
    private readonly float[] _sources = new float[BackgroundSources + BrainRhythm.All.Count + 1];
    private readonly float[][] _weightsByChannel;
    private readonly float[] _offsets;
    private int _samplesUntilBlinkEnds = 6 * RateHz;
    private float _blinkMicrovolts = 100;

    public SimulatedHead(Montage montage, NoiseSource noise)
    {
        _noise = noise;
        SourcePlace[] places =
        [
            .. Enumerable.Range(0, BackgroundSources).Select(BackgroundPlace),
            .. BrainRhythm.All.Select(rhythm => new SourcePlace(rhythm.X, rhythm.Y, Spread: 0.45)),
            Eyes,
        ];
        _weightsByChannel = new float[montage.Count][];
        _offsets = new float[montage.Count];
        for (var channel = 0; channel < montage.Count; channel++)
        {
            var electrode = montage[channel];
            _weightsByChannel[channel] = Array.ConvertAll(places, place => Weight(electrode, place));
            _offsets[channel] = noise.Between(4000, 4500);
        }
    }

    public void Next(Feeling mood, Span<float> microvolts)
    {
        for (var source = 0; source < BackgroundSources; source++)
        {
            _sources[source] = NextPink(_pink.AsSpan(source * PinkPoles.Length, PinkPoles.Length));
        }

        for (var i = 0; i < _resonators.Length; i++)
        {
            _sources[BackgroundSources + i] = _resonators[i].Next(_noise.White(), mood.Gains[i]);
        }

        _sources[^1] = NextBlink();
        for (var channel = 0; channel < microvolts.Length; channel++)
        {
            microvolts[channel] =
                _offsets[channel]
                + TensorPrimitives.Dot(_weightsByChannel[channel], _sources)
                + (SensorMicrovolts * _noise.White());
        }
    }

    // A ring under the electrodes, and one source that reaches them all: the reference electrode's own activity.
    private static SourcePlace BackgroundPlace(int source)
    {
        var (x, y) = Math.SinCos(2 * Math.PI * source / (BackgroundSources - 1));
        return source == 0 ? new SourcePlace(0, 0, Spread: 10) : new SourcePlace(0.85 * x, 0.85 * y, Spread: 0.35);
    }

    private static float Weight(Electrode electrode, SourcePlace place)
    {
        var distance = double.Hypot(electrode.X - place.X, electrode.Y - place.Y);
        return (float)Math.Exp(-0.5 * Math.Pow(distance / place.Spread, 2));
    }

    private float NextPink(Span<float> states)
    {
        var sum = 0f;
        for (var i = 0; i < states.Length; i++)
        {
            var state = (PinkPoles[i] * states[i]) + (PinkDrives[i] * _noise.White());
            states[i] = state;
            sum += state;
        }

        return sum;
    }

    private float NextBlink()
    {
        _samplesUntilBlinkEnds--;
        if (_samplesUntilBlinkEnds == 0)
        {
            _samplesUntilBlinkEnds = (int)(RateHz * _noise.Between(3, 9));
            _blinkMicrovolts = _noise.Between(80, 160);
        }

        var rise =
            _samplesUntilBlinkEnds < BlinkSamples ? MathF.Sin(MathF.PI * _samplesUntilBlinkEnds / BlinkSamples) : 0;
        return _blinkMicrovolts * rise * rise;
    }

    private readonly record struct SourcePlace(double X, double Y, double Spread);

    /// <summary>Noise through two poles.</summary>
    private sealed class Resonator
    {
        private readonly float _a1;
        private readonly float _a2;
        private readonly float _drive;
        private float _last;
        private float _beforeLast;
        private float _gain = 1;

        public Resonator(BrainRhythm rhythm)
        {
            var radius = Math.Exp(-Math.PI * rhythm.BandwidthHz / RateHz);
            _a1 = (float)(2 * radius * Math.Cos(2 * Math.PI * rhythm.FrequencyHz / RateHz));
            _a2 = (float)(-radius * radius);

            // The variance of a second-order autoregression, solved for its input.
            _drive = rhythm.RmsMicrovolts * MathF.Sqrt((1 + _a2) * (((1 - _a2) * (1 - _a2)) - (_a1 * _a1)) / (1 - _a2));
        }

        public float Next(float white, float wantedGain)
        {
            _gain += GainGlide * (wantedGain - _gain);
            var next = (_a1 * _last) + (_a2 * _beforeLast) + (_drive * white);
            _beforeLast = _last;
            _last = next;
            return _gain * _last;
        }
    }
}
