using System.Numerics;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Features;

/// <summary>
/// Each channel's Higuchi dimension over 8 s, averaged over the windows that end in the last second (Liu et al. 2010).
/// </summary>
/// <param name="passBands">The signal is the sum of what these pass.</param>
internal sealed class FractalDimensions(Montage montage, IReadOnlyList<Band> passBands) : IFeatureExtractor
{
    private const int HistorySamples = Higuchi.WindowSamples + EegWindow.RateHz;
    private const int SpannedSamples =
        Higuchi.WindowSamples + ((EegWindow.RateHz - 1) / Higuchi.StepSamples * Higuchi.StepSamples);

    private readonly BandPass[] _filters = [.. passBands.Select(band => new BandPass(band, montage))];
    private readonly EegWindow _filtered = new(montage);
    private readonly Vector<float>[][] _histories =
    [
        .. Enumerable.Range(0, Lanes.VectorsFor(montage.Count)).Select(_ => new Vector<float>[HistorySamples]),
    ];
    private readonly Vector<float>[] _scratch = new Vector<float>[SpannedSamples];
    private readonly Vector<float>[] _dimensions = new Vector<float>[Lanes.VectorsFor(montage.Count)];
    private int _knownSamples;

    public int Count => montage.Count;

    public IReadOnlyList<string> Notes { get; init; } = [];

    public string NameOf(int feature) => $"{montage.Names[feature]}_higuchi";

    public void Reset()
    {
        foreach (var filter in _filters)
        {
            filter.Reset();
        }

        _knownSamples = 0;
    }

    public bool Extract(EegWindow window, Span<float> features)
    {
        Remember(window);
        if (_knownSamples < Higuchi.WindowSamples)
        {
            return false;
        }

        for (var column = 0; column < _histories.Length; column++)
        {
            _dimensions[column] = Higuchi.MeanDimension(
                _histories[column].AsSpan(HistorySamples - _knownSamples),
                _scratch
            );
        }

        Columns.Floats(_dimensions)[..Count].CopyTo(features);
        return true;
    }

    private void Remember(EegWindow window)
    {
        foreach (var history in _histories)
        {
            history.AsSpan(EegWindow.RateHz).CopyTo(history);
            history.AsSpan(Higuchi.WindowSamples).Clear();
        }

        var second = _scratch.AsSpan(0, EegWindow.RateHz);
        foreach (var filter in _filters)
        {
            filter.Filter(window, _filtered);
            for (var column = 0; column < _histories.Length; column++)
            {
                Columns.Copy(_filtered, column, second);
                for (var sample = 0; sample < second.Length; sample++)
                {
                    _histories[column][Higuchi.WindowSamples + sample] += second[sample];
                }
            }
        }

        _knownSamples = Math.Min(_knownSamples + EegWindow.RateHz, SpannedSamples);
    }
}
