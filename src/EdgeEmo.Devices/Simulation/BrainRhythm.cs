namespace EdgeEmo.Devices.Simulation;

/// <summary>
/// A patch of cortex that rings at one frequency, waxing and waning. X and Y are those of an electrode above it.
/// </summary>
internal sealed record BrainRhythm(double X, double Y, double FrequencyHz, double BandwidthHz, float RmsMicrovolts)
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

    public static IReadOnlyList<BrainRhythm> All { get; } =
    [
        .. InEveryPatch(frequencyHz: 6, bandwidthHz: 2.5, rmsAt: y => y > 0.5 ? 4 : 3), // Theta.
        .. InEveryPatch(frequencyHz: 10, bandwidthHz: 2, rmsAt: y => y < 0 ? 9 : 3.5f), // Alpha.
        .. InEveryPatch(frequencyHz: 20, bandwidthHz: 8, rmsAt: _ => 3), // Beta.
        .. InEveryPatch(frequencyHz: 37, bandwidthHz: 8, rmsAt: _ => 1.5f), // Gamma.
    ];

    public bool IsPosteriorAlpha => FrequencyHz is > 8 and < 13 && Y < 0;

    private static IEnumerable<BrainRhythm> InEveryPatch(
        double frequencyHz,
        double bandwidthHz,
        Func<double, float> rmsAt
    ) => Patches.Select(patch => new BrainRhythm(patch.X, patch.Y, frequencyHz, bandwidthHz, rmsAt(patch.Y)));
}
