namespace EdgeEmo.Core.Emotions;

/// <summary>The one map from emotion to colour, shared by the state, the lights and the page.</summary>
public sealed class Palette
{
    private const int GridWidth = 3;

    /// <summary>
    /// The words sit at ratings of 2, 5 and 8, so the outer ones lie this far from the middle of an axis.
    /// </summary>
    private const double OuterWordPlace = 0.75;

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

    /// <summary>A palette with the user's own colours in place of the usual ones.</summary>
    /// <param name="colors">
    /// By lower-case label. One of the nine grid words changes that point of the plane; any other word gets its own
    /// colour.
    /// </param>
    public Palette(IReadOnlyDictionary<string, Rgb> colors)
    {
        _grid =
        [
            .. DefaultGrid.Select(point =>
                colors.TryGetValue(point.Word, out var chosen) ? chosen : Rgb.Parse(point.Color)
            ),
        ];
        _ownColors = colors.Where(pair => !DefaultGrid.Any(point => point.Word == pair.Key)).ToDictionary();
        foreach (var (label, color) in _ownColors.ToArray())
        {
            _ownColors.TryAdd(Names.Normalize(label), color);
        }
    }

    /// <summary>The usual colours of the nine grid words, with no choices of the user's.</summary>
    public static Palette Default { get; } = new(new Dictionary<string, Rgb>());

    /// <summary>
    /// The grid's points in the order in which they are handed to other words: the least alike first.
    /// </summary>
    private static ReadOnlySpan<int> Spares => [6, 2, 8, 1, 5, 7, 4, 0, 3];

    /// <summary>The colour at a state's valence and arousal, or else that of its word. Null with no emotion.</summary>
    public Rgb? ColorOf(in EmotionState state)
    {
        if (state.Emotion is not { } emotion)
        {
            return null;
        }

        var hasNoPlace = state.Valence is null && state.Arousal is null;
        return hasNoPlace || _ownColors.ContainsKey(emotion)
            ? ColorOf(emotion, state.Labels)
            : At(state.Valence ?? 0, state.Arousal ?? 0);
    }

    /// <summary>
    /// The colour of a word. One that has no place on the plane gets a colour that the other <paramref name="labels"/>
    /// leave free.
    /// </summary>
    public Rgb ColorOf(string label, IReadOnlyList<string> labels)
    {
        if (_ownColors.TryGetValue(label, out var own))
        {
            return own;
        }

        var index = GridIndexOf(label);
        if (index >= 0)
        {
            return _grid[index];
        }

        return EmotionWords.PlaceOf(label) is { } place
            ? At((place.Valence - Rating.Middle) / Rating.HalfRange, (place.Arousal - Rating.Middle) / Rating.HalfRange)
            : _grid[SpareIndexFor(label, labels)];
    }

    /// <summary>The colour at a valence and an arousal, each from -1 to 1.</summary>
    public Rgb At(double valence, double arousal)
    {
        var (row, rowShare) = CellOf(valence);
        var (column, columnShare) = CellOf(arousal);
        var corner = (GridWidth * row) + column;
        var lower = _grid[corner].Toward(_grid[corner + 1], columnShare);
        var upper = _grid[corner + GridWidth].Toward(_grid[corner + GridWidth + 1], columnShare);
        return lower.Toward(upper, rowShare);
    }

    private static int GridIndexOf(string label)
    {
        for (var index = 0; index < DefaultGrid.Length; index++)
        {
            if (DefaultGrid[index].Word == label)
            {
                return index;
            }
        }

        return -1;
    }

    private static int SpareIndexFor(string label, IReadOnlyList<string> labels)
    {
        // By alphabetical rank, because a calibration and its model list the same labels in different orders.
        var rank = 0;
        Span<bool> isTaken = stackalloc bool[DefaultGrid.Length];
        for (var i = 0; i < labels.Count; i++)
        {
            if (EmotionWords.PlaceOf(labels[i]) is null && string.CompareOrdinal(labels[i], label) < 0)
            {
                rank++;
            }

            var index = GridIndexOf(labels[i]);
            if (index >= 0)
            {
                isTaken[index] = true;
            }
        }

        foreach (var spare in Spares)
        {
            if (isTaken[spare])
            {
                continue;
            }

            if (rank == 0)
            {
                return spare;
            }

            rank--;
        }

        // There are more words than free colours, so some must share.
        return Spares[rank % Spares.Length];
    }

    /// <summary>Which of an axis's two cells holds the value, and how far through that cell it lies.</summary>
    private static (int Cell, double Share) CellOf(double axis)
    {
        var position = Math.Clamp(axis / OuterWordPlace, -1, 1);
        return position < 0 ? (0, position + 1) : (1, position);
    }
}
