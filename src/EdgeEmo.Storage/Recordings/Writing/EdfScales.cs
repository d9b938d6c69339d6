using EdgeEmo.Core.Sources;

namespace EdgeEmo.Storage.Recordings.Writing;

/// <summary>Chooses each electrode's 16-bit steps.</summary>
internal static class EdfScales
{
    /// <summary>The largest magnitude that a header's field holds, with its sign.</summary>
    public const double MaxMicrovolts = 9_999_999;

    /// <summary>The source's own steps, with which nothing is lost; null where it has none.</summary>
    public static IReadOnlyList<ChannelScale>? Exact(StreamFormat format) =>
        format.CountsPerMicrovolt is { } counts
            ? [.. format.Montage.Names.Select(_ => Spanning(0, EdfLayout.Fitted(ushort.MaxValue / counts)))]
        : format.Scales?.All(FitsHeader) == true ? format.Scales
        : null;

    public static ChannelScale Spanning(double lowestMicrovolts, double highestMicrovolts) =>
        new(lowestMicrovolts, highestMicrovolts, short.MinValue, short.MaxValue);

    /// <summary>For a stream whose range is not known yet: an EPOC's step of 1/7.8 µV, for 4200 µV either side of a typical value.</summary>
    public static ChannelScale Around(double microvolts)
    {
        var centre = 100 * Math.Round(Math.Clamp(microvolts, 5000 - MaxMicrovolts, MaxMicrovolts - 5000) / 100);
        return new ChannelScale(centre - 4200, centre + 4200, -32760, 32760);
    }

    private static bool FitsHeader(ChannelScale scale) =>
        scale is { DigitalMin: >= short.MinValue, DigitalMax: <= short.MaxValue }
        && scale.DigitalMin < scale.DigitalMax
        && scale.PhysicalMin != scale.PhysicalMax
        && new[] { scale.PhysicalMin, scale.PhysicalMax }.All(bound =>
            Math.Abs(bound) <= MaxMicrovolts && Math.Abs(EdfLayout.Fitted(bound) - bound) <= 1e-12 * Math.Abs(bound)
        );
}
