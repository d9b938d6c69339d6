using System.Numerics;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>
/// The mean square of each wavelet band, with the window's mean removed (Jatupaiboon et al. 2013). Shape (channels,
/// bands).
/// </summary>
internal sealed class WaveletPower(Montage montage, IReadOnlyList<int> channels, Band[] bands)
    : ChannelFeatures(montage, channels, [.. bands.Select(band => $"{band.Name}_power")])
{
    private readonly int[] _bands = Daubechies4.IndicesOf(bands);

    protected override void Measure(Span<Vector<float>> series, Span<Vector<float>> values)
    {
        var mean = Columns.Mean(series);
        foreach (ref var sample in series)
        {
            sample -= mean;
        }

        Span<Vector<float>> energies = stackalloc Vector<float>[Daubechies4.Bands];
        Daubechies4.Energies(series, energies);
        for (var i = 0; i < _bands.Length; i++)
        {
            values[i] = energies[_bands[i]] / Daubechies4.CoefficientsIn(_bands[i]);
        }
    }
}
