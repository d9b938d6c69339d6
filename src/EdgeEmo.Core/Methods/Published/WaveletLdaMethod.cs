using EdgeEmo.Core.Classifiers;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>The wavelet shares, with linear discriminant analysis.</summary>
internal sealed class WaveletLdaMethod : WaveletShareMethod
{
    public override string Name => "wavelet-lda";

    public override IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop) =>
        LinearDiscriminant.Fit(Samples.Of(data), stop);

    public override IClassifier ReadClassifier(BinaryReader reader) => LinearDiscriminant.Read(reader);
}
