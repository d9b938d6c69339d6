using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Core.Methods.Tangent;

namespace EdgeEmo.Core.Methods;

/// <summary>Every method that can be trained. A new one costs one line here.</summary>
public static class MethodCatalog
{
    /// <summary>The method in use before any calibration. It learns nothing, so it is not among the <see cref="Names"/>.</summary>
    public const string Threshold = "threshold";

    private static readonly IMethod[] All =
    [
        new TangentKnnMethod(),
        new FftKnnMethod(),
        new WaveletKnnMethod(),
        new WaveletLdaMethod(),
        new WaveletSvmMethod(),
        new FractalMethod(),
        new HjorthSvmMethod(),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(method => method.Name)];

    public static IMethod Find(string name) =>
        All.FirstOrDefault(method => method.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            IsThreshold(name)
                ? $"{Threshold} learns nothing from trials, and runs whenever there is no profile. To train, use {string.Join(", ", Names)}."
                : $"{Core.Names.Quote(name)} is not a method (the nearest is {Core.Names.Nearest(name, Names)}): use {string.Join(", ", Names)}."
        );

    internal static bool IsThreshold(string name) => Threshold.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);
}
