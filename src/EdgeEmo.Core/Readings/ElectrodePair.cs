using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Readings;

/// <summary>The channels of two electrodes that mirror each other.</summary>
internal sealed record ElectrodePair(int Left, int Right)
{
    /// <summary>The first of the pairs that the montage has both sides of, or null.</summary>
    public static ElectrodePair? FirstIn(Montage montage, params (string Left, string Right)[] pairs) =>
        pairs
            .Select(pair => new ElectrodePair(montage.IndexOf(pair.Left), montage.IndexOf(pair.Right)))
            .FirstOrDefault(pair => pair is { Left: >= 0, Right: >= 0 });

    public bool IsAmong(ulong channels) => channels.Has(Left) || channels.Has(Right);
}
