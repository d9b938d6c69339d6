using EdgeEmo.Core.Analysis;

namespace EdgeEmo.Reports;

/// <summary>
/// Correlations on a head seen from above, nose up. Nothing is drawn between electrodes, where nothing was measured.
/// </summary>
internal static class ScalpMaps
{
    private const double HeadRadius = 100;
    private const double SmallestDiscRadius = 6;
    private const double LargestDiscRadius = 16;

    /// <summary>A scale that always spanned the largest value would make noise look like an effect.</summary>
    private const double LeastFullScale = 0.5;

    private const string NoseAndEars = "M-14 -121L0 -138L14 -121M-121 -20a16 21 0 0 0 0 40M121 -20a16 21 0 0 1 0 40";
    private const string Explanation =
        "A heavy ring marks a correlation that holds after correction for their number. "
        + "The nose is up and the left ear on the left.";

    private static readonly int[] Blue = [56, 132, 214];
    private static readonly int[] Orange = [235, 104, 32];

    public static Html Of(IReadOnlyList<BandCorrelation> correlations)
    {
        var largest = correlations.Max(found => Math.Abs(found.R));
        var largestRoundedUp = Math.Ceiling(10 * largest) / 10;
        var fullScale = Math.Max(LeastFullScale, largestRoundedUp);
        var gradient = $"linear-gradient(to right,{Colour(-1)},{Colour(0)},{Colour(1)})";
        var targets = correlations.GroupBy(found => found.Target).Select(target => HeadsOf(target, fullScale));
        return Html.Of(
            $"""
            <p class="legend">Pearson's r of log band power, within people: {-fullScale:0.0}
            <span class="scale" style="background:{gradient}"></span> +{fullScale:0.0}.
            {Explanation}</p>
            {targets}
            """
        );
    }

    /// <summary>A head for each band.</summary>
    private static Html HeadsOf(IGrouping<string, BandCorrelation> target, double fullScale)
    {
        var heads = target.GroupBy(found => found.Band.Name).Select(band => Head(band.Key, [.. band], fullScale));
        return Html.Of(
            $"""
            <h3>{ResultTables.NameOf(target.Key)}</h3>
            <div class="heads">{heads}</div>
            """
        );
    }

    private static Html Head(string band, BandCorrelation[] correlations, double fullScale)
    {
        var radius = DiscRadius(correlations);
        var discs = correlations.Select(found => Disc(found, radius, fullScale));
        return Html.Of(
            $"""
            <figure><svg viewBox="-140 -142 280 284" role="img" aria-label="{band}">
            <path class="head" d="{NoseAndEars}"/><circle class="head" r="122"/>
            {discs}</svg><figcaption>{band}</figcaption></figure>
            """
        );
    }

    /// <summary>Within its limits, so large that the two closest discs touch.</summary>
    private static double DiscRadius(BandCorrelation[] correlations)
    {
        var electrodes = correlations.Select(found => found.Electrode).ToArray();
        var distances = electrodes.SelectMany(one => electrodes.Where(other => other != one).Select(one.DistanceTo));
        var closest = distances.DefaultIfEmpty(1).Min();
        return Math.Clamp(HeadRadius * closest / 2, SmallestDiscRadius, LargestDiscRadius);
    }

    private static Html Disc(BandCorrelation found, double radius, double fullScale)
    {
        var electrode = found.Electrode;
        var ring = found.IsSignificant ? "holds" : "site";
        return Html.Of(
            $"""
            <g transform="translate({HeadRadius * electrode.X} {-HeadRadius * electrode.Y})">
            <title>{electrode.Name} {found.Band.Name}: r = {found.R:+0.00;-0.00}, q = {found.QValue:0.000}</title>
            <circle r="{radius}" fill="{Colour(found.R / fullScale)}" class="{ring}"/>
            <text y="{radius * 0.3}" style="font-size:{radius * 0.82}px">{electrode.Name}</text></g>
            """
        );
    }

    /// <summary>From blue at -1 through white to orange at 1, which colour-blind readers can tell apart too.</summary>
    private static string Colour(double value)
    {
        var full = value < 0 ? Blue : Orange;
        var strength = Math.Min(1, Math.Abs(value));
        var channels = full.Select(channel => (byte)double.Lerp(byte.MaxValue, channel, strength));
        return "#" + Convert.ToHexStringLower([.. channels]);
    }
}
