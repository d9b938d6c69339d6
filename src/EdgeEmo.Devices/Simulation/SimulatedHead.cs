using System.Numerics.Tensors;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Devices.Simulation;

/// <summary>
/// EEG at 128 Hz: 1/f sources, rhythms and blinks, each spread over the electrodes near it. Neighbours therefore move together,
/// as on a real scalp.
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

    private readonly NoiseSource _noise;
    private readonly float[] _pink = new float[BackgroundSources * PinkPoles.Length];
    private readonly Resonator[] _resonators = [.. Rhythm.All.Select(rhythm => new Resonator(rhythm))];

    // Background, rhythms, the eyes.
    private readonly float[] _sources = new float[BackgroundSources + Rhythm.All.Count + 1];
    private readonly float[][] _weightsByChannel;
    private readonly float[] _offsets;
    private int _samplesUntilBlinkEnds = 6 * RateHz;
    private float _blinkMicrovolts = 100;

    public SimulatedHead(Montage montage, NoiseSource noise)
    {
        _noise = noise;
        var places = Enumerable
            .Range(0, BackgroundSources)
            .Select(BackgroundPlace)
            .Concat(Rhythm.All.Select(rhythm => (rhythm.X, rhythm.Y, Spread: 0.45)))
            .Append((X: 0, Y: 1.15, Spread: 0.5))
            .ToArray();
        _weightsByChannel =
        [
            .. Enumerable
                .Range(0, montage.Count)
                .Select(channel => Array.ConvertAll(places, place => Weight(montage[channel], place))),
        ];
        _offsets = [.. montage.Names.Select(_ => noise.Between(4000, 4500))];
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
    private static (double X, double Y, double Spread) BackgroundPlace(int source)
    {
        var (x, y) = Math.SinCos(2 * Math.PI * source / (BackgroundSources - 1));
        return source == 0 ? (0, 0, 10) : (0.85 * x, 0.85 * y, 0.35);
    }

    private static float Weight(Electrode electrode, (double X, double Y, double Spread) place) =>
        (float)Math.Exp(-0.5 * Math.Pow(double.Hypot(electrode.X - place.X, electrode.Y - place.Y) / place.Spread, 2));

    private float NextPink(Span<float> states)
    {
        var sum = 0f;
        for (var i = 0; i < states.Length; i++)
        {
            sum += states[i] = (PinkPoles[i] * states[i]) + (PinkDrives[i] * _noise.White());
        }

        return sum;
    }

    private float NextBlink()
    {
        if (--_samplesUntilBlinkEnds == 0)
        {
            (_samplesUntilBlinkEnds, _blinkMicrovolts) = (
                (int)(RateHz * _noise.Between(3, 9)),
                _noise.Between(80, 160)
            );
        }

        var rise =
            _samplesUntilBlinkEnds < BlinkSamples ? MathF.Sin(MathF.PI * _samplesUntilBlinkEnds / BlinkSamples) : 0;
        return _blinkMicrovolts * rise * rise;
    }

    /// <summary>Noise through two poles.</summary>
    private sealed class Resonator
    {
        private readonly float _a1;
        private readonly float _a2;
        private readonly float _drive;
        private float _last;
        private float _beforeLast;
        private float _gain = 1;

        public Resonator(Rhythm rhythm)
        {
            var radius = Math.Exp(-Math.PI * rhythm.BandwidthHz / RateHz);
            (_a1, _a2) = (
                (float)(2 * radius * Math.Cos(2 * Math.PI * rhythm.FrequencyHz / RateHz)),
                (float)(-radius * radius)
            );

            // The variance of a second-order autoregression, solved for its input.
            _drive = rhythm.RmsMicrovolts * MathF.Sqrt((1 + _a2) * (((1 - _a2) * (1 - _a2)) - (_a1 * _a1)) / (1 - _a2));
        }

        public float Next(float white, float wantedGain)
        {
            _gain += GainGlide * (wantedGain - _gain);
            (_last, _beforeLast) = ((_a1 * _last) + (_a2 * _beforeLast) + (_drive * white), _last);
            return _gain * _last;
        }
    }
}
