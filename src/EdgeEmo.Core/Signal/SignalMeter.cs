using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// Measures each channel of a raw second, once glitches and mains are out. Powers are in square microvolts.
/// </summary>
internal sealed class SignalMeter(Montage montage)
{
    private readonly Integrator _integrator = new(montage);

    public StepFilter Repair { get; } = new(montage);

    public QualityBands Bands { get; } = new(montage);

    /// <summary>The repaired second, with no electrode filled in.</summary>
    public EegWindow Level { get; } = new(montage);

    public float[] StepPower { get; } = new float[EegWindow.StrideOf(montage)];

    /// <summary>The mean square of a channel's steps less those of the next channel.</summary>
    public float[] NeighbourDifference { get; } = new float[EegWindow.StrideOf(montage)];

    public void Reset()
    {
        Repair.Reset();
        _integrator.Reset();
        Bands.Reset();
    }

    public void Measure(EegWindow raw)
    {
        Repair.Filter(raw);
        MeasureSteps(Repair.Steps);
        _integrator.Sum(Repair.Steps, Level);
        Bands.Measure(Level);
    }

    private void MeasureSteps(EegWindow steps)
    {
        var own = Lanes.Of(steps.Microvolts);
        var next = Lanes.Of(steps.Microvolts.AsSpan(1));
        var stride = steps.Stride / Vector<float>.Count;
        for (var column = 0; column < Lanes.VectorsFor(montage.Count); column++)
        {
            var power = Vector<float>.Zero;
            var differences = Vector<float>.Zero;
            var i = column;
            for (; (uint)i < (uint)next.Length; i += stride)
            {
                var step = own[i];
                var difference = next[i] - step;
                power += step * step;
                differences += difference * difference;
            }

            // The window's very last vector has no whole vector of neighbours.
            if (i < own.Length)
            {
                power += own[i] * own[i];
            }

            Lanes.Of(StepPower)[column] = power / EegWindow.RateHz;
            Lanes.Of(NeighbourDifference)[column] = differences / EegWindow.RateHz;
        }
    }
}
