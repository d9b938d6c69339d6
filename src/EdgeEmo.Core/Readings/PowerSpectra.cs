using System.Numerics;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Readings;

/// <summary>Each channel's periodogram of one second, less its mean and under a Hann window.</summary>
internal sealed class PowerSpectra(Montage montage)
{
    /// <summary>From a squared amplitude to a power: both sides, over the window's power of 3/8.</summary>
    private const float DensityScale = 2 / (3f / 8);

    private static readonly float[] Hann =
    [
        .. Enumerable.Range(0, EegWindow.RateHz).Select(i => MathF.Pow(float.SinPi((float)i / EegWindow.RateHz), 2)),
    ];

    private readonly Vector<float>[][] _columns =
    [
        .. Enumerable.Range(0, Lanes.VectorsFor(montage.Count)).Select(_ => new Vector<float>[Spectrum.Bins]),
    ];

    public void Measure(EegWindow window)
    {
        var samples = Lanes.Of(window.Microvolts);
        var stride = window.Stride / Vector<float>.Count;
        Span<Vector<float>> series = stackalloc Vector<float>[EegWindow.RateHz];
        for (var column = 0; column < _columns.Length; column++)
        {
            var sum = Vector<float>.Zero;
            for (var i = 0; i < series.Length; i++)
            {
                series[i] = samples[(i * stride) + column];
                sum += series[i];
            }

            var mean = sum / series.Length;
            for (var i = 0; i < series.Length; i++)
            {
                series[i] = (series[i] - mean) * Hann[i];
            }

            Spectrum.Amplitudes(series, _columns[column]);
        }
    }

    /// <summary>In square microvolts, from the band's lower edge up to but without its upper one.</summary>
    public float PowerIn(Band band, int channel)
    {
        var (column, lane) = Math.DivRem(channel, Vector<float>.Count);
        var sum = 0f;
        for (var hertz = (int)Math.Ceiling(band.LowHz); hertz < band.HighHz; hertz++)
        {
            var amplitude = _columns[column][hertz][lane];
            sum += amplitude * amplitude;
        }

        return sum * DensityScale;
    }

    /// <summary>The mean over the channels whose bit is clear in <paramref name="leftOut"/>. Null if none is.</summary>
    public float? MeanPowerIn(Band band, ulong leftOut)
    {
        var sum = 0f;
        var count = 0;
        for (var channel = 0; channel < montage.Count; channel++)
        {
            if (!leftOut.Has(channel))
            {
                sum += PowerIn(band, channel);
                count++;
            }
        }

        return count == 0 ? null : sum / count;
    }
}
