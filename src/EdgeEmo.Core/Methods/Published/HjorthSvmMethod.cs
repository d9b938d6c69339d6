using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>Mehmood and Lee: ICA, Hjorth parameters by lobe and band, and a linear SVM.</summary>
internal sealed class HjorthSvmMethod : IMethod
{
    public string Name => "hjorth-svm";

    public bool UsesIcaByDefault => true;

    public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options) =>
        new HjorthParameters(montage, new Choices(options, Name).BandsOr(Band.All));

    public IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop) =>
        ScaledSvm.Fit(Samples.Of(data), scalesEachPerson: false, scaled =>
            SvmTrainer.Fit(scaled, new SvmSettings(Cost: 1, Gamma: 0), stop)
        );

    public IClassifier ReadClassifier(BinaryReader reader) => ScaledSvm.Read(reader);
}
