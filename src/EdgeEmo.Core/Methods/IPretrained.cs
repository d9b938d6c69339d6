using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>A method that can also run without any calibration.</summary>
public interface IPretrained : IMethod
{
    /// <summary>The emotions that <see cref="DefaultClassifier"/> tells apart, in the order of its scores.</summary>
    IReadOnlyList<string> DefaultLabels { get; }

    /// <summary>Each default label's place on the rating scales, where it has one.</summary>
    IReadOnlyList<Rating?> DefaultPlaces { get; }

    /// <summary>
    /// A classifier that has learnt nothing from the wearer, for features of these electrodes with the usual options.
    /// </summary>
    IClassifier DefaultClassifier(Montage montage);
}
