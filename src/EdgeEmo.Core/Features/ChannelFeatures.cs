using System.Numerics;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>
/// Features that each channel yields by itself from one second of 0.5-50 Hz EEG. A vector carries one channel in each
/// lane.
/// </summary>
/// <param name="channels">Those to report, in order.</param>
/// <param name="measures">The names of one channel's values.</param>
internal abstract class ChannelFeatures(Montage montage, IReadOnlyList<int> channels, IReadOnlyList<string> measures)
    : IFeatureExtractor
{
    private readonly BandPass _bandPass = new(new Band("broad", Band.Delta.LowHz, Band.Gamma.HighHz), montage);
    private readonly EegWindow _filtered = new(montage);
    private readonly Vector<float>[] _series = new Vector<float>[EegWindow.RateHz];
    private readonly Vector<float>[] _values = new Vector<float>[Lanes.VectorsFor(montage.Count) * measures.Count];
    private readonly int[] _places =
    [
        .. channels.SelectMany(channel =>
            measures.Select((_, measure) => Columns.PlaceOf(channel, measure, measures.Count))
        ),
    ];

    public int Count => _places.Length;

    public IReadOnlyList<string> Notes { get; init; } = [];

    public string NameOf(int feature) =>
        $"{montage.Names[channels[feature / measures.Count]]}_{measures[feature % measures.Count]}";

    public void Reset() => _bandPass.Reset();

    public bool Extract(EegWindow window, Span<float> features)
    {
        _bandPass.Filter(window, _filtered);
        var source = Prepare(_filtered);
        var measureCount = measures.Count;
        for (var column = 0; column * measureCount < _values.Length; column++)
        {
            Columns.Copy(source, column, _series);
            Measure(_series, _values.AsSpan(column * measureCount, measureCount));
        }

        var values = Columns.Floats(_values);
        for (var feature = 0; feature < _places.Length; feature++)
        {
            features[feature] = values[_places[feature]];
        }

        return true;
    }

    /// <summary>A step across channels, after the band-pass.</summary>
    protected virtual EegWindow Prepare(EegWindow filtered) => filtered;

    /// <summary>The 128 samples of <paramref name="series"/> may be overwritten.</summary>
    protected abstract void Measure(Span<Vector<float>> series, Span<Vector<float>> values);
}
