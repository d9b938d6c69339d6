using System.Text.Json;
using EdgeEmo.Core.Figures;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.HomeAssistant;

/// <summary>
/// The summary's share of the figures that have a sensor: a coarse mean of a number, or the latest word.
/// </summary>
internal sealed class FigureSummary(IReadOnlyList<Figure> figures)
{
    private readonly RoundedMean?[] _means = [.. figures.Select(MeanFor)];
    private FigureValues _latest;

    /// <summary>Null where no figure has a sensor.</summary>
    public Dictionary<string, RawJson?>? ByName(in FigureValues shown)
    {
        var values = new Dictionary<string, RawJson?>();
        foreach (var (place, figure) in figures.Index().Where(entry => entry.Item.Sensor is not null))
        {
            values[figure.Name] = shown[place] is { } value ? JsonOf(figure, value) : null;
        }

        return values.Count == 0 ? null : values;
    }

    public void Add(in FigureValues second)
    {
        _latest = second;
        for (var place = 0; place < _means.Length; place++)
        {
            _means[place]?.Add(second[place]);
        }
    }

    public void Restart()
    {
        foreach (var mean in _means)
        {
            mean?.Restart();
        }
    }

    /// <summary>What to show next: a number in hundredths, or a word's place.</summary>
    public FigureValues After(in FigureValues shown)
    {
        var next = default(FigureValues);
        for (var place = 0; place < _means.Length; place++)
        {
            if (_means[place] is { } mean)
            {
                next[place] = mean.After((int?)shown[place]);
            }
            else if (figures[place].Sensor is not null)
            {
                next[place] = _latest[place];
            }
        }

        return next;
    }

    /// <summary>The numbers as they are shown, and the latest words, which do not wait for them.</summary>
    public FigureValues WithLatestWords(FigureValues shown)
    {
        for (var place = 0; place < figures.Count; place++)
        {
            if (figures[place] is { Sensor: not null, Words: not null })
            {
                shown[place] = _latest[place];
            }
        }

        return shown;
    }

    private static RawJson JsonOf(Figure figure, float shown)
    {
        var json = figure.WordOf(shown) is { } word
            ? JsonSerializer.SerializeToUtf8Bytes(word, MessageJson.Default.String)
            : JsonSerializer.SerializeToUtf8Bytes(shown / 100.0, MessageJson.Default.Double);
        return new RawJson(json);
    }

    private static RoundedMean? MeanFor(Figure figure) =>
        figure is { Sensor: { } sensor, Words: null } ? new RoundedMean(sensor.StepHundredths) : null;
}
