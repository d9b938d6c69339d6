using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Figures;

/// <summary>One engine's meter for each figure.</summary>
internal sealed class FigureMeters(IReadOnlyList<Figure> figures, Montage montage)
{
    private readonly IFigureMeter[] _meters = [.. figures.Select(figure => figure.CreateMeter(montage))];

    public void Measure(ref EmotionState state, EegWindow raw)
    {
        var values = default(FigureValues);
        for (var place = 0; place < _meters.Length; place++)
        {
            var value = _meters[place].Measure(state, raw);
            values[place] = value is { } number && float.IsFinite(number) ? number : null;
        }

        state = state with { Figures = values };
    }
}
