using System.Numerics;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>A band's share of the energy, its log10, or the absolute value of that.</summary>
internal enum EnergyShare
{
    Ree,
    Lree,
    Alree,
}

/// <summary>
/// Each wavelet band's share of all five, after a surface Laplacian (Murugappan et al.). Shape (channels, bands).
/// </summary>
internal sealed class WaveletShares(Montage montage, Band[] bands, EnergyShare form)
    : ChannelFeatures(
        montage,
        [.. Enumerable.Range(0, montage.Count)],
        [.. bands.Select(band => $"{band.Name}_{form}".ToLowerInvariant())]
    )
{
    // Keeps the shares of a flat channel finite.
    private const float LeastEnergy = 1e-12f;

    private readonly int[] _bands = Daubechies4.IndicesOf(bands);
    private readonly SurfaceLaplacian _laplacian = new(montage);
    private readonly EegWindow _local = new(montage);

    protected override EegWindow Prepare(EegWindow filtered)
    {
        _laplacian.Apply(filtered, _local);
        return _local;
    }

    protected override void Measure(Span<Vector<float>> series, Span<Vector<float>> values)
    {
        Span<Vector<float>> energies = stackalloc Vector<float>[Daubechies4.Bands];
        Daubechies4.Energies(series, energies);
        var total = Vector<float>.Zero;
        foreach (ref var energy in energies)
        {
            energy += new Vector<float>(LeastEnergy);
            total += energy;
        }

        for (var i = 0; i < _bands.Length; i++)
        {
            var share = energies[_bands[i]] / total;
            values[i] = form switch
            {
                EnergyShare.Ree => share,
                EnergyShare.Lree => Vector.Log(share) / MathF.Log(10),
                _ => Vector.Abs(Vector.Log(share)) / MathF.Log(10),
            };
        }
    }
}
