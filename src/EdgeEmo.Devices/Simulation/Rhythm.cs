namespace EdgeEmo.Devices.Simulation;

/// <summary>A patch of cortex that rings at one frequency, waxing and waning. X and Y are those of an electrode above it.</summary>
internal sealed record Rhythm(double X, double Y, double FrequencyHz, double BandwidthHz, float RmsMicrovolts)
{
    private static readonly (double X, double Y)[] Patches =
    [
        (-0.45, 0.7),
        (0.45, 0.7),
        (-0.85, 0.1),
        (0.85, 0.1),
        (-0.5, -0.8),
        (0.5, -0.8),
    ];

    public static IReadOnlyList<Rhythm> All { get; } =
    [
        .. Patches.Select(patch => new Rhythm(patch.X, patch.Y, 6, 2.5, patch.Y > 0.5 ? 4 : 3)),
        .. Patches.Select(patch => new Rhythm(patch.X, patch.Y, 10, 2, patch.Y < 0 ? 9 : 3.5f)),
        .. Patches.Select(patch => new Rhythm(patch.X, patch.Y, 20, 8, 3)),
        .. Patches.Select(patch => new Rhythm(patch.X, patch.Y, 37, 8, 1.5f)),
    ];

    public bool IsPosteriorAlpha => FrequencyHz is > 8 and < 13 && Y < 0;
}
