using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// Measures each channel of a raw second, once glitches and mains are out. Powers are in square microvolts.
/// </summary>
internal sealed class SignalMeter
{
    private static readonly Band Slow = new("slow", 1.5, 6);

    // Between the two notches, and above nearly all that a brain or an Emotiv headset gives.
    private static readonly Band Top = new("top", 53, 58);

    private readonly Integrator _integrator;
    private readonly EegWindow _band;
    private readonly BandPass _slowFilter;
    private readonly BandPass _alphaFilter;
    private readonly BandPass _topFilter;
    private readonly BandPass _secondTopFilter;

    public SignalMeter(Montage montage)
    {
        Repair = new StepFilter(montage);
        _integrator = new Integrator(montage);
        Level = new EegWindow(montage);
        SlowWaves = new EegWindow(montage);
        _band = new EegWindow(montage);
        _slowFilter = new BandPass(Slow, montage);
        _alphaFilter = new BandPass(Band.Alpha, montage);
        _topFilter = new BandPass(Top, montage);
        _secondTopFilter = new BandPass(Top, montage);
        SlowPower = new float[Level.Stride];
        AlphaPower = new float[Level.Stride];
        TopPower = new float[Level.Stride];
        StepPower = new float[Level.Stride];
        NeighbourDifference = new float[Level.Stride];
    }

    public StepFilter Repair { get; }

    /// <summary>The repaired second, with no electrode filled in.</summary>
    public EegWindow Level { get; }

    /// <summary>The same from 1.5 to 6 Hz.</summary>
    public EegWindow SlowWaves { get; }

    public float[] SlowPower { get; }

    public float[] AlphaPower { get; }

    public float[] TopPower { get; }

    public float[] StepPower { get; }

    /// <summary>The mean square of a channel's steps less those of the next channel.</summary>
    public float[] NeighbourDifference { get; }

    public void Reset()
    {
        Repair.Reset();
        _integrator.Reset();
        _slowFilter.Reset();
        _alphaFilter.Reset();
        _topFilter.Reset();
        _secondTopFilter.Reset();
    }

    public void Measure(EegWindow raw)
    {
        Repair.Filter(raw);
        Lanes.Power(Repair.Steps, StepPower);
        CompareNeighbours(Repair.Steps);
        _integrator.Sum(Repair.Steps, Level);
        _slowFilter.Filter(Level, SlowWaves);
        Lanes.Power(SlowWaves, SlowPower);
        _alphaFilter.Filter(Level, _band);
        Lanes.Power(_band, AlphaPower);

        // Filtered twice, so that what the notch leaves of a strong hum does not pass for noise.
        _topFilter.Filter(Level, _band);
        _secondTopFilter.Filter(_band, _band);
        Lanes.Power(_band, TopPower);
    }

    private void CompareNeighbours(EegWindow steps)
    {
        var own = Lanes.Of(steps.Microvolts);
        var next = Lanes.Of(steps.Microvolts.AsSpan(1));
        var stride = steps.Stride / Vector<float>.Count;
        for (var column = 0; column < Lanes.VectorsFor(steps.Montage.Count); column++)
        {
            var sum = Vector<float>.Zero;
            for (var i = column; i < next.Length; i += stride)
            {
                var difference = own[i] - next[i];
                sum += difference * difference;
            }

            Lanes.Of(NeighbourDifference)[column] = sum / EegWindow.RateHz;
        }
    }
}
