using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Tangent;

/// <summary>The bands of the filter bank. They come in fours, one for each lane of a vector.</summary>
internal static class SubBands
{
    public const int Lanes = 4;

    /// <summary>
    /// Narrow where the rhythms are, and one band for all above 20 Hz, where muscle and contact drift between trials.
    /// </summary>
    public static IReadOnlyList<Band> Default { get; } =
    [
        Between(0.5, 2),
        Between(2, 4),
        Between(4, 6),
        Between(6, 8),
        Between(8, 10.5),
        Between(10.5, 13),
        Between(13, 20),
        Between(20, 45),
    ];

    /// <summary>
    /// Covers the named bands with about two sub-bands each, by halving the relatively widest until the lanes are full.
    /// </summary>
    public static IReadOnlyList<Band> Covering(IReadOnlyList<string>? names)
    {
        if (names is null or [])
        {
            return Default;
        }

        var bands = names.Select(Band.Named).Distinct().Select(band => Between(band.LowHz, band.HighHz)).ToList();
        var wanted = (bands.Count + 1) / 2 * Lanes;
        while (bands.Count < wanted)
        {
            var widest = bands.MaxBy(band => band.HighHz / band.LowHz)!;
            var middleHz = (widest.LowHz + widest.HighHz) / 2;
            bands.Remove(widest);
            bands.AddRange(Between(widest.LowHz, middleHz), Between(middleHz, widest.HighHz));
        }

        return [.. bands.OrderBy(band => band.LowHz)];
    }

    private static Band Between(double lowHz, double highHz) =>
        new(FormattableString.Invariant($"{lowHz}-{highHz}Hz"), lowHz, highHz);
}
