using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Matching;

/// <summary>
/// Tells people apart by their EEG. That is biometric, and a guess: it must never guard anything, nor name a recording.
/// </summary>
public static class WearerGuess
{
    /// <summary>How much EEG a guess is made from.</summary>
    public const int Seconds = 30;

    private const int FewestUsableSeconds = 20;

    /// <summary>Stricter than a good match, as a wrong name is worse than none.</summary>
    private const float GreatestDistance = 1.45f;

    /// <summary>The runner-up must lie this many times as far away.</summary>
    private const float LeastLead = 1.1f;

    /// <summary>The name of the one model that the clip is like. Null if there is none, or no clear one.</summary>
    /// <param name="models">By name. Those made with other electrodes are passed over.</param>
    /// <param name="clip">About <see cref="Seconds"/> of EEG, in any state of mind.</param>
    public static string? Among(IEnumerable<KeyValuePair<string, EmotionModel>> models, EegClip clip)
    {
        var ranked = models
            .Select(pair => (Name: pair.Key, Distance: pair.Value.DistanceOf(clip, FewestUsableSeconds)))
            .Where(candidate => candidate.Distance >= 0)
            .OrderBy(candidate => candidate.Distance)
            .ToArray();
        if (ranked is not [{ Distance: <= GreatestDistance } nearest, ..])
        {
            return null;
        }

        return ranked.Length == 1 || ranked[1].Distance >= LeastLead * nearest.Distance ? nearest.Name : null;
    }
}
