namespace EdgeEmo.Core.Signal;

/// <summary>A range of frequencies.</summary>
/// <param name="Name">What options and column headings call it.</param>
/// <param name="LowHz">The lower edge, where a <see cref="BandPass"/> lets half of the power through.</param>
/// <param name="HighHz">The upper edge, likewise.</param>
public sealed record Band(string Name, double LowHz, double HighHz)
{
    /// <summary>0.5 to 4 Hz.</summary>
    public static Band Delta { get; } = new("delta", 0.5, 4);

    /// <summary>4 to 8 Hz.</summary>
    public static Band Theta { get; } = new("theta", 4, 8);

    /// <summary>8 to 13 Hz.</summary>
    public static Band Alpha { get; } = new("alpha", 8, 13);

    /// <summary>13 to 30 Hz.</summary>
    public static Band Beta { get; } = new("beta", 13, 30);

    /// <summary>30 to 50 Hz.</summary>
    public static Band Gamma { get; } = new("gamma", 30, 50);

    /// <summary>The five usual bands, from slow to fast.</summary>
    public static IReadOnlyList<Band> All { get; } = [Delta, Theta, Alpha, Beta, Gamma];

    /// <summary>
    /// One of <see cref="All"/> by its name, in any letter case. Any other name is an <see cref="InputException"/>.
    /// </summary>
    public static Band Named(string name) =>
        All.FirstOrDefault(band => band.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{Names.Quote(name)} is not a band: use {string.Join(", ", All.Select(band => band.Name))}."
        );
}
