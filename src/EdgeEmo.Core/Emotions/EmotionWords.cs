namespace EdgeEmo.Core.Emotions;

/// <summary>Where known words lie on the rating scales, and which word names each cell of the valence and arousal grid.</summary>
public static class EmotionWords
{
    // Rows run from low valence to high, columns from low arousal to high.
    private static readonly string[][] Grid =
    [
        ["bored", "sad", "stressed"],
        ["quiet", "neutral", "aroused"],
        ["calm", "happy", "excited"],
    ];

    private static readonly (string Words, double Valence, double Arousal)[] Table =
    [
        ("calm relaxed relax serene peaceful", 7, 2),
        ("content satisfied", 7, 4),
        ("pleasant positive", 7, 5),
        ("happy happiness joy joyful amused", 8, 6),
        ("excited", 8, 8),
        ("quiet rest resting", 5, 2),
        ("sleepy drowsy", 5, 1),
        ("neutral", 5, 5),
        ("focused alert engaged", 5, 7),
        ("aroused surprised surprise", 5, 8),
        ("bored tired", 3, 2),
        ("sad sadness depressed", 2, 3),
        ("unhappy unpleasant negative", 3, 5),
        ("frustrated annoyed disgust disgusted", 2, 6),
        ("stressed stress tense anxious nervous", 2, 8),
        ("angry anger", 1, 8),
        ("fear afraid scared fearful", 1, 9),
    ];

    private static readonly Dictionary<string, Rating> Places = Table
        .SelectMany(row => row.Words.Split(' ').Select(word => (word, new Rating(row.Valence, row.Arousal))))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<string> Known { get; } = [.. Places.Keys.Order(StringComparer.Ordinal)];

    /// <summary>Null for a word that is not known.</summary>
    public static Rating? PlaceOf(string label) => Places.TryGetValue(label, out var place) ? place : null;

    /// <summary>The emotion of a rating, with 2 or 3 levels on each axis. Two levels give the grid's corners.</summary>
    public static string NameOf(Rating rating, int levels) =>
        levels switch
        {
            2 => Grid[rating.Valence >= 5 ? 2 : 0][rating.Arousal >= 6 ? 2 : 0],
            3 => Grid[Third(rating.Valence)][Third(rating.Arousal)],
            _ => throw new InputException($"Ratings cannot be cut into {levels} levels: use 2 or 3."),
        };

    private static int Third(double rating) =>
        rating < 3.5 ? 0
        : rating < 6.5 ? 1
        : 2;
}
