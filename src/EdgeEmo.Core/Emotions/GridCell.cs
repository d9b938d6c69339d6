namespace EdgeEmo.Core.Emotions;

/// <summary>A level on each axis of the rating grid: 0 for low, 1 for medium and 2 for high.</summary>
internal readonly record struct GridCell(int Valence, int Arousal)
{
    public const int Levels = 3;

    /// <summary>The ratings in the middle of the cell.</summary>
    public Rating Centre => new(2 + (3 * Valence), 2 + (3 * Arousal));
}
