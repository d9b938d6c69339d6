using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Core.Methods.Tangent;

namespace EdgeEmo.Core.Methods;

/// <summary>
/// Every built-in method that can be trained. A new one costs one line here; a library's user passes their own to
/// <see cref="MethodOptions.For"/> instead.
/// </summary>
public static class MethodCatalog
{
    /// <summary>
    /// The method in use before any calibration. It learns nothing, so it is not among the <see cref="Names"/>.
    /// </summary>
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

    /// <summary>The names that <see cref="Find"/> takes, the default method's first.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. All.Select(method => method.Name)];

    /// <summary>
    /// The built-in method with this name, in any letter case. Any other name is an <see cref="InputException"/> that
    /// lists the choices.
    /// </summary>
    public static IMethod Find(string name)
    {
        if (TryFind(name) is { } method)
        {
            return method;
        }

        var choices = string.Join(", ", Names);
        if (IsThreshold(name))
        {
            throw new InputException(
                $"{Threshold} learns nothing from trials, and runs whenever there is no profile. "
                    + $"To train, use {choices}."
            );
        }

        var nearest = Core.Names.Nearest(name, Names);
        throw new InputException(
            $"{Core.Names.Quote(name)} is not a method (the nearest is {nearest}): use {choices}."
        );
    }

    internal static IMethod? TryFind(string name) => Array.Find(All, method => HasName(method, name));

    internal static bool HasName(IMethod method, string name) =>
        method.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);

    internal static bool IsThreshold(string name) => Threshold.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);
}
