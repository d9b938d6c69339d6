using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods;

/// <summary>
/// A way to recognise emotion: features that learn nothing, and a classifier that learns from them. Pass your own to
/// <see cref="MethodOptions.For"/>. An evaluation calls it from several threads at once, so keep no state in it.
/// </summary>
public interface IMethod
{
    internal const double UsualHalfLifeSeconds = 3;

    /// <summary>What states, reports and stored models call it: 1 to 64 letters, digits, '-' and '_'.</summary>
    string Name { get; }

    /// <summary>Whether artefacts are removed by ICA where the user does not say.</summary>
    bool UsesIcaByDefault { get; }

    /// <summary>How fast old seconds fade from the scores, where the user does not say. 3 s by default.</summary>
    double HalfLifeSeconds => UsualHalfLifeSeconds;

    /// <summary>
    /// A new extractor for one stream or trial. Options and montages that the method cannot work with are refused with
    /// an <see cref="InputException"/>.
    /// </summary>
    /// <param name="montage">The electrodes of every window that the extractor will be given.</param>
    /// <param name="options">The user's choices. The electrodes and ICA have been dealt with already.</param>
    IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options);

    /// <summary>
    /// The only step that learns. It is given training data alone, and is called again for each part that is held out.
    /// </summary>
    /// <param name="data">Shared between fits, so leave it unchanged. In a part, a class may have no trials.</param>
    /// <param name="options">As for <see cref="CreateExtractor"/>.</param>
    /// <param name="stop">Ends a long fit with an <see cref="OperationCanceledException"/>.</param>
    IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop);

    /// <summary>
    /// The power that turns this method's smoothed scores into hit rates, after a calibration that works: above 0, at
    /// most 16, and 1 by default.
    /// </summary>
    float Sharpness(int classCount) => 1;

    /// <summary>
    /// Reads all that <see cref="IClassifier.Write"/> wrote; throws <see cref="InvalidDataException"/> for anything
    /// else. The result is tried once on features that are all zero.
    /// </summary>
    IClassifier ReadClassifier(BinaryReader reader);
}
