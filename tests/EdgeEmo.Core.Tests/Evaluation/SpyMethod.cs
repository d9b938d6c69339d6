using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Evaluation;

/// <summary>Wraps a real method and notes what each of its fits was given, learnt and was then asked about.</summary>
internal sealed class SpyMethod(IMethod inner) : IMethod
{
    public ConcurrentBag<SpiedFit> Fits { get; } = [];

    public string Name => inner.Name;

    public bool UsesIcaByDefault => inner.UsesIcaByDefault;

    public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options) =>
        inner.CreateExtractor(montage, options);

    public IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop)
    {
        var fit = new SpiedFit(
            inner.Fit(data, options, stop),
            [.. data.Trials.SelectMany(trial => trial.Seconds).Select(second => SpiedFit.Hash(second))]
        );
        Fits.Add(fit);
        return fit;
    }

    public IClassifier ReadClassifier(BinaryReader reader) => inner.ReadClassifier(reader);
}

internal sealed class SpiedFit(IClassifier inner, string[] taught) : IClassifier
{
    public string[] Taught => taught;

    public ConcurrentBag<string> Asked { get; } = [];

    /// <summary>Changes with any bit of the features that were given or of the classifier that came of them.</summary>
    public string Identity
    {
        get
        {
            using var bytes = new MemoryStream();
            Write(new BinaryWriter(bytes));
            return string.Concat(taught) + Convert.ToHexString(SHA256.HashData(bytes.ToArray()));
        }
    }

    public static string Hash(ReadOnlySpan<float> features) =>
        Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(features)));

    public IScorer CreateScorer() => new Scorer(inner.CreateScorer(), Asked);

    public void Write(BinaryWriter writer) => inner.Write(writer);

    private sealed class Scorer(IScorer inner, ConcurrentBag<string> asked) : IScorer
    {
        public void Score(ReadOnlySpan<float> features, ulong badChannels, Span<float> scores)
        {
            asked.Add(Hash(features));
            inner.Score(features, badChannels, scores);
        }
    }
}
