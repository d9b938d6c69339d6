namespace EdgeEmo.Core.Emotions;

/// <summary>How someone felt, on the two nine-point scales.</summary>
/// <param name="Valence">From 1 (unpleasant) to 9 (pleasant).</param>
/// <param name="Arousal">From 1 (calm) to 9 (aroused).</param>
public readonly record struct Rating(double Valence, double Arousal)
{
    /// <summary>The bottom of both scales.</summary>
    public const double Lowest = 1;

    /// <summary>The top of both scales.</summary>
    public const double Highest = 9;

    internal const double Middle = (Lowest + Highest) / 2;
    internal const double HalfRange = Highest - Middle;

    /// <summary>Whether both values lie from 1 to 9.</summary>
    public bool IsOnScale => Valence is >= Lowest and <= Highest && Arousal is >= Lowest and <= Highest;
}
