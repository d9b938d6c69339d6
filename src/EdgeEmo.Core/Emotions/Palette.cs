namespace EdgeEmo.Core.Emotions;

/// <summary>The one map from emotion to colour, shared by the state, the lights and the page.</summary>
public sealed class Palette
{
    /// <summary>Valence from low to high, and within it arousal from low to high.</summary>
    private static readonly (string Word, string Color)[] DefaultGrid =
    [
        ("bored", "#6a4fc8"),
        ("sad", "#2850e6"),
        ("stressed", "#f0282d"),
        ("quiet", "#3aa0f0"),
        ("neutral", "#e6dcc8"),
        ("aroused", "#ff5aa0"),
        ("calm", "#2ec4a6"),
        ("happy", "#78dc32"),
        ("excited", "#ffb400"),
    ];

    private readonly Rgb[] _grid;
    private readonly Dictionary<string, Rgb> _ownColors;

    /// <param name="colors">By lower-case label. One of the nine grid words changes that point of the plane; any other word gets its own colour.</param>
    public Palette(IReadOnlyDictionary<string, Rgb> colors)
    {
        _grid =
        [
            .. DefaultGrid.Select(point =>
                colors.TryGetValue(point.Word, out var chosen) ? chosen : Rgb.Parse(point.Color)
            ),
        ];
        _ownColors = colors.Where(pair => !DefaultGrid.Any(point => point.Word == pair.Key)).ToDictionary();
    }

    public static Palette Default { get; } = new(new Dictionary<string, Rgb>());

    /// <summary>Null with no emotion.</summary>
    public Rgb? ColorOf(in EmotionState state) =>
        state.Emotion is not { } emotion ? null
        : _ownColors.ContainsKey(emotion) || (state.Valence is null && state.Arousal is null)
            ? ColorOf(emotion, state.Labels)
        : At(state.Valence ?? 0, state.Arousal ?? 0);

    /// <summary>The colour of a word. One that has no place on the plane gets a colour that the other <paramref name="labels"/> leave free.</summary>
    public Rgb ColorOf(string label, IReadOnlyList<string> labels)
    {
        if (_ownColors.TryGetValue(label, out var own))
        {
            return own;
        }

        if (GridIndexOf(label) is >= 0 and var index)
        {
            return _grid[index];
        }

        return EmotionWords.PlaceOf(label) is { } place
            ? At((place.Valence - 5) / 4, (place.Arousal - 5) / 4)
            : _grid[SpareIndexFor(label, labels)];
    }

    /// <summary>The colour at a valence and an arousal, each from -1 to 1.</summary>
    public Rgb At(double valence, double arousal)
    {
        var (row, rowShare) = CellOf(valence);
        var (column, columnShare) = CellOf(arousal);
        var corner = (3 * row) + column;
        return _grid[corner]
            .Toward(_grid[corner + 1], columnShare)
            .Toward(_grid[corner + 3].Toward(_grid[corner + 4], columnShare), rowShare);
    }

    private static int GridIndexOf(string label)
    {
        var index = DefaultGrid.Length - 1;
        while (index >= 0 && DefaultGrid[index].Word != label)
        {
            index--;
        }

        return index;
    }

    private static int SpareIndexFor(string label, IReadOnlyList<string> labels)
    {
        // By alphabetical rank, because a calibration and its model list the same labels in different orders.
        var (rank, taken) = (0, 0);
        for (var i = 0; i < labels.Count; i++)
        {
            rank += EmotionWords.PlaceOf(labels[i]) is null && string.CompareOrdinal(labels[i], label) < 0 ? 1 : 0;
            taken |= GridIndexOf(labels[i]) is >= 0 and var index ? 1 << index : 0;
        }

        // The least alike come first.
        ReadOnlySpan<int> spares = [6, 2, 8, 1, 5, 7, 4, 0, 3];
        foreach (var spare in spares)
        {
            if ((taken & (1 << spare)) == 0 && rank-- == 0)
            {
                return spare;
            }
        }

        return spares[rank % spares.Length];
    }

    // The words sit at ratings of 2, 5 and 8, which is 0.75 from the middle.
    private static (int Cell, double Share) CellOf(double axis)
    {
        var position = Math.Clamp(axis / 0.75, -1, 1);
        return position < 0 ? (0, position + 1) : (1, position);
    }
}
