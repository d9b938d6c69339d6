using EdgeEmo.Core.Classifiers;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>The wavelet shares, with nearest neighbours by Euclidean distance.</summary>
internal sealed class WaveletKnnMethod : WaveletShareMethod
{
    private const int UsualNeighbours = 6;

    public override string Name => "wavelet-knn";

    public override IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop) =>
        NearestNeighbours.Fit(Samples.Of(data), Layout.EuclideanKnn, options.Neighbours ?? UsualNeighbours);

    public override IClassifier ReadClassifier(BinaryReader reader) =>
        NearestNeighbours.Read(reader, Shape.Read(reader, Layout.EuclideanKnn));
}
