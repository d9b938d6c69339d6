namespace EdgeEmo.Core.Emotions;

/// <summary>
/// Where known words lie on the rating scales, and which word names each cell of the valence and arousal grid.
/// </summary>
public static class EmotionWords
{
    // With two levels, these ratings and those above them are high.
    private const double HighValence = 5;
    private const double HighArousal = 6;

    // With three, the levels are the ratings 1-3, 4-6 and 7-9.
    private const double LowerCut = 3.5;
    private const double UpperCut = 6.5;

    // Rows run from low valence to high, columns from low arousal to high.
    private static readonly string[][] Grid =
    [
        ["bored", "sad", "stressed"],
        ["quiet", "neutral", "aroused"],
        ["calm", "happy", "excited"],
    ];

    private static readonly (string Words, Rating Place)[] Table =
    [
        ("calm relaxed relax serene peaceful", new(7, 2)),
        ("content satisfied", new(7, 4)),
        ("pleasant positive", new(7, 5)),
        ("happy happiness joy joyful amused", new(8, 6)),
        ("excited", new(8, 8)),
        ("quiet rest resting", new(5, 2)),
        ("sleepy drowsy", new(5, 1)),
        ("neutral", new(5, 5)),
        ("focused alert engaged", new(5, 7)),
        ("aroused surprised surprise", new(5, 8)),
        ("bored tired", new(3, 2)),
        ("sad sadness depressed", new(2, 3)),
        ("unhappy unpleasant negative", new(3, 5)),
        ("frustrated annoyed disgust disgusted", new(2, 6)),
        ("stressed stress tense anxious nervous", new(2, 8)),
        ("angry anger", new(1, 8)),
        ("fear afraid scared fearful", new(1, 9)),
    ];

    private static readonly Dictionary<string, Rating> Places = Table
        .SelectMany(row => row.Words.Split(' ').Select(word => (word, row.Place)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>Every word that has a place, in lower case and alphabetical order.</summary>
    public static IReadOnlyList<string> Known { get; } = [.. Places.Keys.Order(StringComparer.Ordinal)];

    /// <summary>A word's usual ratings, whatever its letter case. Null for a word that is not known.</summary>
    public static Rating? PlaceOf(string label) => Places.TryGetValue(label, out var place) ? place : null;

    /// <summary>The emotion of a rating, with 2 or 3 levels on each axis. Two levels give the grid's corners.</summary>
    public static string NameOf(Rating rating, int levels) =>
        levels switch
        {
            2 => Grid[rating.Valence >= HighValence ? 2 : 0][rating.Arousal >= HighArousal ? 2 : 0],
            3 => Grid[Third(rating.Valence)][Third(rating.Arousal)],
            _ => throw new InputException($"Ratings cannot be cut into {levels} levels: use 2 or 3."),
        };

    internal static string NameOf(GridCell cell) => Grid[cell.Valence][cell.Arousal];

    /// <summary>Null for a word that names no cell.</summary>
    internal static GridCell? CellOf(string label)
    {
        var row = Array.FindIndex(Grid, names => names.Contains(label));
        return row < 0 ? null : new GridCell(row, Array.IndexOf(Grid[row], label));
    }

    private static int Third(double rating) =>
        rating switch
        {
            < LowerCut => 0,
            < UpperCut => 1,
            _ => 2,
        };
}
