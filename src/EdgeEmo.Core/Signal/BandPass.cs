using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// An order-2 Butterworth band-pass over consecutive windows, started as if the first sample had always been there.
/// </summary>
public sealed class BandPass(Band band, Montage montage)
{
    private readonly Biquad[] _sections = Butterworth.BandPass(band.LowHz, band.HighHz, EegWindow.RateHz);
    private readonly History[] _histories = new History[Lanes.VectorsFor(montage.Count)];
    private bool _isStarted;

    /// <summary>The next window does not continue the last one.</summary>
    public void Reset() => _isStarted = false;

    /// <summary>
    /// Filters one second of every channel, without allocating. Both windows have this filter's montage, and the output
    /// may be the input.
    /// </summary>
    public void Filter(EegWindow input, EegWindow output)
    {
        var source = Lanes.Of(input.Microvolts);
        var target = Lanes.Of(output.Microvolts);
        var step = input.Stride / Vector<float>.Count;
        for (var column = 0; column < _histories.Length; column++)
        {
            if (!_isStarted)
            {
                _histories[column] = new History { X1 = source[column], X2 = source[column] };
            }

            FilterColumn(source[column..], target[column..], step, ref _histories[column]);
        }

        _isStarted = true;
        output.BadChannels = input.BadChannels;
    }

    // The state is copied into locals so that it stays in registers. The input is x, the outputs of the two sections
    // are y and z, and the digit is the delay in samples.
    private void FilterColumn(
        ReadOnlySpan<Vector<float>> source,
        Span<Vector<float>> target,
        int step,
        ref History history
    )
    {
        var gain = new Vector<float>((float)_sections[0].B0);
        var a1 = new Vector<float>((float)-_sections[0].A1);
        var a2 = new Vector<float>((float)-_sections[0].A2);
        var b1 = new Vector<float>((float)-_sections[1].A1);
        var b2 = new Vector<float>((float)-_sections[1].A2);
        var x1 = history.X1;
        var x2 = history.X2;
        var y1 = history.Y1;
        var y2 = history.Y2;
        var z1 = history.Z1;
        var z2 = history.Z2;
        for (var i = 0; i < source.Length; i += step)
        {
            var x = source[i];
            var y = Vector.MultiplyAddEstimate(a1, y1, Vector.MultiplyAddEstimate(a2, y2, gain * (x - x2)));
            var z = Vector.MultiplyAddEstimate(b1, z1, Vector.MultiplyAddEstimate(b2, z2, y - y2));
            target[i] = z;
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            z2 = z1;
            z1 = z;
        }

        history = new History
        {
            X1 = x1,
            X2 = x2,
            Y1 = Lanes.Flush(y1),
            Y2 = Lanes.Flush(y2),
            Z1 = Lanes.Flush(z1),
            Z2 = Lanes.Flush(z2),
        };
    }

    private struct History
    {
        public Vector<float> X1;
        public Vector<float> X2;
        public Vector<float> Y1;
        public Vector<float> Y2;
        public Vector<float> Z1;
        public Vector<float> Z2;
    }
}
