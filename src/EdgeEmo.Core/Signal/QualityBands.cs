using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// The three bands by which a signal is judged, in square microvolts for each channel. It gives what a
/// <see cref="BandPass"/> for each would give, but they share their zeros, and powers are summed as they come.
/// </summary>
internal sealed class QualityBands
{
    private static readonly Biquad[] Slow = SectionsOf(new Band("slow", 1.5, 6));
    private static readonly Biquad[] Alpha = SectionsOf(Band.Alpha);

    // Between the two notches, and above nearly all that a brain or an Emotiv headset gives.
    private static readonly Biquad[] Top = SectionsOf(new Band("top", 53, 58));

    private readonly BandPassZeros _zeros;
    private readonly BandPassZeros _secondZeros;
    private readonly EegWindow _differences;
    private readonly Filters[] _filters;

    public QualityBands(Montage montage)
    {
        _zeros = new BandPassZeros(montage);
        _secondZeros = new BandPassZeros(montage);
        _differences = new EegWindow(montage);
        _filters = new Filters[Lanes.VectorsFor(montage.Count)];
        SlowWaves = new EegWindow(montage);
        SlowPower = new float[SlowWaves.Stride];
        AlphaPower = new float[SlowWaves.Stride];
        TopPower = new float[SlowWaves.Stride];
        Reset();
    }

    /// <summary>The last second from 1.5 to 6 Hz.</summary>
    public EegWindow SlowWaves { get; }

    public float[] SlowPower { get; }

    public float[] AlphaPower { get; }

    public float[] TopPower { get; }

    private int Stride => _differences.Stride / Vector<float>.Count;

    public void Reset()
    {
        _zeros.Reset();
        _secondZeros.Reset();
        Array.Fill(_filters, new Filters());
    }

    public void Measure(EegWindow level)
    {
        _zeros.Apply(level, _differences);
        for (var column = 0; column < _filters.Length; column++)
        {
            MeasureSlowAndAlpha(column, ref _filters[column]);
        }

        // The top band is filtered twice, so that what the notch leaves of a strong hum does not pass for noise.
        _secondZeros.Apply(_differences, _differences);
        for (var column = 0; column < _filters.Length; column++)
        {
            MeasureTop(column, ref _filters[column]);
        }
    }

    private static Biquad[] SectionsOf(Band band) => Butterworth.BandPass(band.LowHz, band.HighHz, EegWindow.RateHz);

    // Two bands in one loop, so that one's arithmetic fills the time that the other waits for its last result.
    private void MeasureSlowAndAlpha(int column, ref Filters kept)
    {
        var source = Lanes.Of(_differences.Microvolts);
        var waves = Lanes.Of(SlowWaves.Microvolts)[..source.Length];
        var stride = Stride;
        var slowGain = new Vector<float>((float)Slow[0].B0);
        var (slow1, slow2, alpha1, alpha2) = (kept.Slow1, kept.Slow2, kept.Alpha1, kept.Alpha2);
        var slowSum = Vector<float>.Zero;
        var alphaSum = Vector<float>.Zero;
        for (var i = column; i < source.Length; i += 2 * stride)
        {
            var even = source[i] * slowGain;
            var odd = source[i + stride] * slowGain;
            slow1.Filter(ref even, ref odd);
            slow2.Filter(ref even, ref odd);
            waves[i] = even;
            waves[i + stride] = odd;
            slowSum += Vector.MultiplyAddEstimate(even, even, odd * odd);

            even = source[i];
            odd = source[i + stride];
            alpha1.Filter(ref even, ref odd);
            alpha2.Filter(ref even, ref odd);
            alphaSum += Vector.MultiplyAddEstimate(even, even, odd * odd);
        }

        kept.Slow1 = slow1.Flushed();
        kept.Slow2 = slow2.Flushed();
        kept.Alpha1 = alpha1.Flushed();
        kept.Alpha2 = alpha2.Flushed();
        Lanes.Of(SlowPower)[column] = slowSum / EegWindow.RateHz;
        Lanes.Of(AlphaPower)[column] = alphaSum * (float)(Alpha[0].B0 * Alpha[0].B0 / EegWindow.RateHz);
    }

    private void MeasureTop(int column, ref Filters kept)
    {
        var source = Lanes.Of(_differences.Microvolts);
        var stride = Stride;
        var (top1, top2, top3, top4) = (kept.Top1, kept.Top2, kept.Top3, kept.Top4);
        var sum = Vector<float>.Zero;
        for (var i = column; i < source.Length; i += 2 * stride)
        {
            var even = source[i];
            var odd = source[i + stride];
            top1.Filter(ref even, ref odd);
            top2.Filter(ref even, ref odd);
            top3.Filter(ref even, ref odd);
            top4.Filter(ref even, ref odd);
            sum += Vector.MultiplyAddEstimate(even, even, odd * odd);
        }

        kept.Top1 = top1.Flushed();
        kept.Top2 = top2.Flushed();
        kept.Top3 = top3.Flushed();
        kept.Top4 = top4.Flushed();
        var gain = Top[0].B0 * Top[0].B0;
        Lanes.Of(TopPower)[column] = sum * (float)(gain * gain / EegWindow.RateHz);
    }

    /// <summary>Those of one vector of channels.</summary>
    private struct Filters()
    {
        public PolePair Slow1 = new(Slow[0]);
        public PolePair Slow2 = new(Slow[1]);
        public PolePair Alpha1 = new(Alpha[0]);
        public PolePair Alpha2 = new(Alpha[1]);
        public PolePair Top1 = new(Top[0]);
        public PolePair Top2 = new(Top[1]);
        public PolePair Top3 = new(Top[0]);
        public PolePair Top4 = new(Top[1]);
    }
}
