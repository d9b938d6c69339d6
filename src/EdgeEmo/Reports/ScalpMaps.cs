using EdgeEmo.Core.Analysis;

namespace EdgeEmo.Reports;

/// <summary>Correlations on a head seen from above, nose up. Nothing is drawn between electrodes, where nothing was measured.</summary>
internal static class ScalpMaps
{
    private const double HeadRadius = 100;

    public static Html Of(IReadOnlyList<BandCorrelation> correlations)
    {
        // A scale that always spanned the largest value would make noise look like an effect.
        var fullScale = Math.Max(0.5, Math.Ceiling(10 * correlations.Max(found => Math.Abs(found.R))) / 10);
        var targets = correlations
            .GroupBy(found => found.Target)
            .Select(target =>
                Html.Of(
                    $"""
                    <h3>{ResultTables.NameOf(target.Key)}</h3>
                    <div class="heads">{target.GroupBy(found => found.Band.Name).Select(band =>
                        Head(band.Key, [.. band], fullScale)
                    )}</div>
                    """
                )
            );
        return Html.Of(
            $"""
            <p class="legend">Pearson's r of log band power, within people: {-fullScale:0.0}
            <span class="scale" style="background:linear-gradient(to right,{Colour(-1)},{Colour(0)},{Colour(
                1
            )})"></span> +{fullScale:0.0}.
            A heavy ring marks a correlation that holds after correction for their number. The nose is up and the left ear on the left.</p>
            {targets}
            """
        );
    }

    private static Html Head(string band, BandCorrelation[] correlations, double fullScale)
    {
        var electrodes = correlations.Select(found => found.Electrode).ToArray();
        var spacing = electrodes
            .SelectMany(first => electrodes.Where(second => second != first).Select(first.DistanceTo))
            .Append(1)
            .Min();
        var radius = Math.Clamp(HeadRadius * spacing / 2, 6, 16);
        var discs = correlations.Select(found =>
            Html.Of(
                $"""
                <g transform="translate({HeadRadius * found.Electrode.X} {-HeadRadius * found.Electrode.Y})">
                <title>{found.Electrode.Name} {band}: r = {found.R:+0.00;-0.00}, q = {found.QValue:0.000}</title>
                <circle r="{radius}" fill="{Colour(found.R / fullScale)}" class="{(
                    found.IsSignificant ? "holds" : "site"
                )}"/>
                <text y="{radius * 0.3}" style="font-size:{radius * 0.82}px">{found.Electrode.Name}</text></g>
                """
            )
        );
        return Html.Of(
            $"""
            <figure><svg viewBox="-140 -142 280 284" role="img" aria-label="{band}">
            <path class="head" d="M-14 -121L0 -138L14 -121M-121 -20a16 21 0 0 0 0 40M121 -20a16 21 0 0 1 0 40"/><circle class="head" r="122"/>
            {discs}</svg><figcaption>{band}</figcaption></figure>
            """
        );
    }

    /// <summary>From blue at -1 through white to orange at 1, which colour-blind readers can tell apart too.</summary>
    private static string Colour(double value)
    {
        int[] full = value < 0 ? [56, 132, 214] : [235, 104, 32];
        return $"#{string.Concat(full.Select(part => $"{(int)double.Lerp(255, part, Math.Min(1, Math.Abs(value))):x2}"))}";
    }
}
