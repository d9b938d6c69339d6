using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>
/// Murugappan, Nagarajan and Yaacob: a surface Laplacian, each wavelet band's share of the energy, and one of two
/// classifiers.
/// </summary>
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

        if (montage.Count < 2)
        {
            throw new InputException(
                $"{Name} compares each electrode with its neighbours, and there is only {montage}. Choose at least two."
            );
        }

        return new WaveletShares(montage, choices.BandsOr(Band.All), forms.FirstOrDefault(EnergyShare.Alree));
    }

    public abstract IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop);

    public abstract IClassifier ReadClassifier(BinaryReader reader);
}
