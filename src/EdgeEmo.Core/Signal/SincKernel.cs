using MathNet.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// The resampler's low-pass, a Kaiser-windowed sinc, tabulated for each place of an output between two inputs.
/// </summary>
internal sealed class SincKernel
{
    // 70 dB down within 11 Hz of the cut-off: flat to 50 Hz, and nothing folds back below 56 Hz.
    private const double LengthSeconds = 0.2;
    private const double CutOffHz = 61;
    private const double HalfTransitionHz = 11;
    private const double KaiserBeta = 6.76;
    private const double PhasesPerSecond = 65536;

    private readonly float[] _weights;
    private readonly int _phases;

    public SincKernel(double rateHz)
    {
        Taps = 4 * (int)Math.Ceiling(LengthSeconds * rateHz / 4);
        _phases = rateHz % EegWindow.RateHz == 0 ? 1 : (int)Math.Ceiling(PhasesPerSecond / rateHz);
        _weights = new float[(_phases + 1) * Taps];

        // A slow source has its own images to remove, which begin at half its rate.
        var cutOff = Math.Min(CutOffHz, (rateHz / 2) - (HalfTransitionHz / 2)) / rateHz;
        for (var phase = 0; phase <= _phases; phase++)
        {
            var centre = (Taps / 2) - ((double)phase / _phases);
            var row = Enumerable.Range(0, Taps).Select(tap => Weight(tap - centre, cutOff)).ToArray();
            var sum = row.Sum();
            for (var tap = 0; tap < Taps; tap++)
            {
                _weights[(phase * Taps) + tap] = (float)(row[tap] / sum);
            }
        }
    }

    /// <summary>A multiple of four.</summary>
    public int Taps { get; }

    /// <summary>
    /// Weights, oldest input first, for an output that fell due this fraction of a sample before the newest input.
    /// </summary>
    public ReadOnlySpan<float> For(double fraction) => _weights.AsSpan((int)((fraction * _phases) + 0.5) * Taps, Taps);

    private double Weight(double offset, double cutOff)
    {
        var position = 2 * offset / Taps;
        return Trig.Sinc(2 * cutOff * offset)
            * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(Math.Max(0, 1 - (position * position))));
    }
}
