using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>Murugappan, Nagarajan and Yaacob: a surface Laplacian, each wavelet band's share of the energy, and one of two classifiers.</summary>
internal abstract class WaveletShareMethod : IMethod
{
    public abstract string Name { get; }

    public bool UsesIcaByDefault => false;

    public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options)
    {
        var choices = new Choices(options, Name, "ree", "lree", "alree");
        var forms = Enum.GetValues<EnergyShare>().Where(form => choices.Has(form.ToString())).ToList();
        if (forms.Count > 1)
        {
            throw new InputException(
                $"{Name} takes one of the variants ree, lree and alree, and {forms.Count} were given. Choose one."
            );
        }

        return montage.Count >= 2
            ? new WaveletShares(montage, choices.BandsOr(Band.All), forms.FirstOrDefault(EnergyShare.Alree))
            : throw new InputException(
                $"{Name} compares each electrode with its neighbours, and there is only {montage}. Choose at least two."
            );
    }

    public abstract IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop);

    public abstract IClassifier ReadClassifier(BinaryReader reader);
}

internal sealed class WaveletKnnMethod : WaveletShareMethod
{
    private const int UsualNeighbours = 6;

    public override string Name => "wavelet-knn";

    public override IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop) =>
        NearestNeighbours.Fit(Samples.Of(data), Layout.EuclideanKnn, options.Neighbours ?? UsualNeighbours);

    public override IClassifier ReadClassifier(BinaryReader reader) =>
        NearestNeighbours.Read(reader, Shape.Read(reader, Layout.EuclideanKnn));
}

internal sealed class WaveletLdaMethod : WaveletShareMethod
{
    public override string Name => "wavelet-lda";

    public override IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop) =>
        LinearDiscriminant.Fit(Samples.Of(data), stop);

    public override IClassifier ReadClassifier(BinaryReader reader) => LinearDiscriminant.Read(reader);
}
