namespace EdgeEmo.Core.Signal;

public sealed record Band(string Name, double LowHz, double HighHz)
{
    public static Band Delta { get; } = new("delta", 0.5, 4);

    public static Band Theta { get; } = new("theta", 4, 8);

    public static Band Alpha { get; } = new("alpha", 8, 13);

    public static Band Beta { get; } = new("beta", 13, 30);

    public static Band Gamma { get; } = new("gamma", 30, 50);

    public static IReadOnlyList<Band> All { get; } = [Delta, Theta, Alpha, Beta, Gamma];

    public static Band Named(string name) =>
        All.FirstOrDefault(band => band.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{Names.Quote(name)} is not a band: use {string.Join(", ", All.Select(band => band.Name))}."
        );
}
