using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>
/// The channels' covariance in each band, in square microvolts: a <see cref="Packed"/> matrix for each four bands.
/// </summary>
internal sealed class CovarianceExtractor : IFeatureExtractor
{
    private readonly Montage _montage;
    private readonly IReadOnlyList<Band> _bands;
    private readonly BandQuartet[] _quartets;
    private readonly int _pairs;
    private readonly BandPassZeros _zeros;
    private readonly EegWindow _differences;
    private readonly Memory<float> _scratch;
    private bool _isStarted;

    public CovarianceExtractor(Montage montage, IReadOnlyList<Band> bands)
    {
        _montage = montage;
        _bands = bands;
        _pairs = Packed.Length(montage.Count);
        _quartets = [.. bands.Chunk(SubBands.Lanes).Select(four => new BandQuartet(four, montage.Count))];
        _zeros = new BandPassZeros(montage);
        _differences = new EegWindow(montage);
        _scratch = BandQuartet.CreateScratch(montage.Count);
    }

    public int Count => _bands.Count * _pairs;

    public IReadOnlyList<string> Notes => [];

    /// <summary>Where a channel's own power in a band stands among the features.</summary>
    public static int PowerIndex(int band, int channel, int channels)
    {
        var (quartet, lane) = Math.DivRem(band, SubBands.Lanes);
        return (((quartet * Packed.Length(channels)) + Packed.IndexOf(channel, channel)) * SubBands.Lanes) + lane;
    }

    public string NameOf(int feature)
    {
        var (quartet, pair) = Math.DivRem(feature / SubBands.Lanes, _pairs);
        var band = _bands[(quartet * SubBands.Lanes) + (feature % SubBands.Lanes)].Name;
        var row = Enumerable.Range(0, _montage.Count).Last(candidate => Packed.Length(candidate) <= pair);
        var column = pair - Packed.Length(row);
        return row == column
            ? $"{_montage.Names[row]}_{band}_power"
            : $"{_montage.Names[column]}_{_montage.Names[row]}_{band}_covariance";
    }

    public void Reset() => _isStarted = false;

    /// <summary>False for the first second, in which the filters settle.</summary>
    public bool Extract(EegWindow window, Span<float> features)
    {
        var wasStarted = _isStarted;
        if (!wasStarted)
        {
            Start();
        }

        _zeros.Apply(window, _differences);
        var matrices = Packed.Vectors(features);
        for (var i = 0; i < _quartets.Length; i++)
        {
            _quartets[i].Covariances(_differences, _scratch.Span, matrices.Slice(i * _pairs, _pairs));
        }

        return wasStarted;
    }

    private void Start()
    {
        _zeros.Reset();
        foreach (var quartet in _quartets)
        {
            quartet.Reset();
        }

        _isStarted = true;
    }
}
