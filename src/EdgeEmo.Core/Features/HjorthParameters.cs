using System.Numerics;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>
/// Activity, mobility and complexity in each band, averaged over each lobe (Mehmood and Lee). Shape (lobes, bands, 3).
/// </summary>
internal sealed class HjorthParameters : IFeatureExtractor
{
    // Keeps the ratios of a flat channel finite.
    private const float LeastVariance = 1e-12f;

    private static readonly string[] Parameters = ["activity", "mobility", "complexity"];

    private readonly BandPass[] _filters;
    private readonly (string Name, int[] Places)[] _features;
    private readonly EegWindow _filtered;
    private readonly Vector<float>[] _series = new Vector<float>[EegWindow.RateHz];
    private readonly Vector<float>[] _values;

    public HjorthParameters(Montage montage, Band[] bands)
    {
        var lobes = Enumerable.Range(0, montage.Count).ToLookup(channel => Lobes.Of(montage[channel]));
        var measures = bands.SelectMany(band => Parameters.Select(parameter => $"{band.Name}_{parameter}")).ToArray();
        _features =
        [
            .. from lobe in Lobes.All.Where(lobes.Contains)
            from measure in measures.Index()
            select (
                $"{lobe}_{measure.Item}",
                lobes[lobe].Select(channel => Columns.PlaceOf(channel, measure.Index, measures.Length)).ToArray()
            ),
        ];
        _filters = [.. bands.Select(band => new BandPass(band, montage))];
        _filtered = new EegWindow(montage);
        _values = new Vector<float>[Lanes.VectorsFor(montage.Count) * measures.Length];
        var absent = Lobes.All.Where(lobe => !lobes.Contains(lobe)).ToList();
        Notes =
            absent.Count == 0
                ? []
                : [$"There is no {string.Join(" or ", absent)} electrode, so those features are left out."];
    }

    public int Count => _features.Length;

    public IReadOnlyList<string> Notes { get; }

    public string NameOf(int feature) => _features[feature].Name;

    public void Reset()
    {
        foreach (var filter in _filters)
        {
            filter.Reset();
        }
    }

    public bool Extract(EegWindow window, Span<float> features)
    {
        for (var band = 0; band < _filters.Length; band++)
        {
            _filters[band].Filter(window, _filtered);
            for (var column = 0; column < Lanes.VectorsFor(_filtered.Montage.Count); column++)
            {
                Columns.Copy(_filtered, column, _series);
                Measure(_series, _values.AsSpan(((column * _filters.Length) + band) * Parameters.Length));
            }
        }

        var values = Columns.Floats(_values);
        for (var feature = 0; feature < _features.Length; feature++)
        {
            var sum = 0f;
            foreach (var place in _features[feature].Places)
            {
                sum += values[place];
            }

            features[feature] = sum / _features[feature].Places.Length;
        }

        return true;
    }

    private static void Measure(Span<Vector<float>> series, Span<Vector<float>> parameters)
    {
        var least = new Vector<float>(LeastVariance);
        var activity = Columns.Variance(series) + least;
        var slopes = Differentiate(series);
        var slopeVariance = Columns.Variance(slopes) + least;
        var bendVariance = Columns.Variance(Differentiate(slopes)) + least;
        parameters[0] = activity;
        parameters[1] = Vector.SquareRoot(slopeVariance / activity);
        parameters[2] = Vector.SquareRoot(bendVariance / slopeVariance) / parameters[1];
    }

    private static Span<Vector<float>> Differentiate(Span<Vector<float>> series)
    {
        for (var i = 1; i < series.Length; i++)
        {
            series[i - 1] = series[i] - series[i - 1];
        }

        return series[..^1];
    }
}
