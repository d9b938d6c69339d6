using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Figures;

/// <summary>
/// Every figure that a state has beyond the fixed ones of <see cref="EmotionState"/>. A new one is a file in this
/// folder and a line at the end of this list, so that no column of a recording's states ever moves.
/// </summary>
internal static class FigureCatalog
{
    public static IReadOnlyList<Figure> All { get; } = [];
}
