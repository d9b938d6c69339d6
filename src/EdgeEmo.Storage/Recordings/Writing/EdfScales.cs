using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Writing;

/// <summary>Chooses each electrode's 16-bit steps.</summary>
internal static class EdfScales
{
    /// <summary>The largest magnitude that a header's field holds, with its sign.</summary>
    public const double MaxMicrovolts = 9_999_999;

    /// <summary>The source's own steps, with which nothing is lost; null where it has none.</summary>
    public static IReadOnlyList<ChannelScale>? Exact(StreamFormat format)
    {
        if (format.CountsPerMicrovolt is { } counts)
        {
            return [.. format.Montage.Names.Select(_ => Spanning(0, EdfLayout.Fitted(ushort.MaxValue / counts)))];
        }

        return format.Scales is { } own && own.All(FitsHeader) ? own : null;
    }

    public static ChannelScale Spanning(double lowestMicrovolts, double highestMicrovolts) =>
        new(lowestMicrovolts, highestMicrovolts, short.MinValue, short.MaxValue);

    /// <summary>
    /// For a stream whose range is not known yet:
    /// an EPOC's step of 1/7.8 µV, for 4200 µV either side of a typical value.
    /// </summary>
    public static ChannelScale Around(double microvolts)
    {
        const int ReachMicrovolts = 4200;
        const int ReachSteps = 32760; // 4200 µV x 7.8 steps.
        const double FarthestCentre = MaxMicrovolts - 5000;
        var centre = 100 * Math.Round(Math.Clamp(microvolts, -FarthestCentre, FarthestCentre) / 100);
        return new ChannelScale(centre - ReachMicrovolts, centre + ReachMicrovolts, -ReachSteps, ReachSteps);
    }

    private static bool FitsHeader(ChannelScale scale) =>
        scale is { DigitalMin: >= short.MinValue, DigitalMax: <= short.MaxValue }
        && scale.DigitalMin < scale.DigitalMax
        && scale.PhysicalMin != scale.PhysicalMax
        && FitsField(scale.PhysicalMin)
        && FitsField(scale.PhysicalMax);

    private static bool FitsField(double bound) =>
        Math.Abs(bound) <= MaxMicrovolts && Math.Abs(EdfLayout.Fitted(bound) - bound) <= 1e-12 * Math.Abs(bound);
}
