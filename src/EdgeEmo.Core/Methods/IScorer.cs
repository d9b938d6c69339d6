namespace EdgeEmo.Core.Methods;

/// <summary>Applies a classifier to one stream, without allocating. Not thread-safe.</summary>
public interface IScorer
{
    /// <summary>Scores one second. The engine does the smoothing.</summary>
    /// <param name="features">What the method's extractor wrote.</param>
    /// <param name="badChannels">Bit i is set when channel i of the model was filled in from its neighbours.</param>
    /// <param name="scores">
    /// One for each class, from 0 to 1 and summing to 1. It may hold old values, so write every one.
    /// </param>
    void Score(ReadOnlySpan<float> features, ulong badChannels, Span<float> scores);
}
