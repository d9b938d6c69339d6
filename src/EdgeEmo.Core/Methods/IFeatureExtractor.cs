using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>Turns consecutive seconds into feature vectors, causally and without allocating. Not thread-safe.</summary>
public interface IFeatureExtractor
{
    /// <summary>How many features each second gives: one or more, and always as many.</summary>
    int Count { get; }

    /// <summary>What the user should know, such as which electrode stands in for an absent one.</summary>
    IReadOnlyList<string> Notes { get; }

    /// <summary>A column heading, such as <c>O1_alpha_power</c>.</summary>
    string NameOf(int feature);

    /// <summary>The next window does not continue the last one.</summary>
    void Reset();

    /// <summary>Writes one second's features. False while more seconds are needed.</summary>
    /// <param name="window">
    /// Finite, free of mains and glitches, and not band-passed. Its bad channels are filled in from their neighbours.
    /// </param>
    /// <param name="features">
    /// Room for <see cref="Count"/> values. If one is not finite, the second counts as poor signal.
    /// </param>
    bool Extract(EegWindow window, Span<float> features);
}
