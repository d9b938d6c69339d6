using System.Numerics;

namespace EdgeEmo.Core.Signal;

/// <summary>An order-2 Butterworth band-pass over consecutive windows, started as if the first sample had always been there.</summary>
public sealed class BandPass(Band band, Montage montage)
{
    private readonly Biquad[] _sections = Butterworth.BandPass(band.LowHz, band.HighHz, EegWindow.RateHz);
    private readonly History[] _histories = new History[Lanes.VectorsFor(montage.Count)];
    private bool _isStarted;

    public void Reset() => _isStarted = false;

    /// <summary>The output may be the input.</summary>
    public void Filter(EegWindow input, EegWindow output)
    {
        var source = Lanes.Of(input.Microvolts);
        var target = Lanes.Of(output.Microvolts);
        for (var column = 0; column < _histories.Length; column++)
        {
            if (!_isStarted)
            {
                _histories[column] = new History { X1 = source[column], X2 = source[column] };
            }

            FilterColumn(
                source[column..],
                target[column..],
                input.Stride / Vector<float>.Count,
                ref _histories[column]
            );
        }

        _isStarted = true;
        output.BadChannels = input.BadChannels;
    }

    private void FilterColumn(
        ReadOnlySpan<Vector<float>> source,
        Span<Vector<float>> target,
        int step,
        ref History history
    )
    {
        var gain = new Vector<float>((float)_sections[0].B0);
        var (a1, a2) = (new Vector<float>((float)-_sections[0].A1), new Vector<float>((float)-_sections[0].A2));
        var (b1, b2) = (new Vector<float>((float)-_sections[1].A1), new Vector<float>((float)-_sections[1].A2));
        var (x1, x2, y1, y2, z1, z2) = (history.X1, history.X2, history.Y1, history.Y2, history.Z1, history.Z2);
        for (var i = 0; i < source.Length; i += step)
        {
            var x = source[i];
            var y = Vector.MultiplyAddEstimate(a1, y1, Vector.MultiplyAddEstimate(a2, y2, gain * (x - x2)));
            var z = Vector.MultiplyAddEstimate(b1, z1, Vector.MultiplyAddEstimate(b2, z2, y - y2));
            target[i] = z;
            (x2, x1, y2, y1, z2, z1) = (x1, x, y1, y, z1, z);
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
        public Vector<float> X1,
            X2,
            Y1,
            Y2,
            Z1,
            Z2;
    }
}
