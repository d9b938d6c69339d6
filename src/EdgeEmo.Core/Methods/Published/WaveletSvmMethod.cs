using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>
/// Jatupaiboon, Pan-ngum and Israsena (2013): wavelet power, scaled for each person, and a Gaussian SVM.
/// </summary>
internal sealed class WaveletSvmMethod : IMethod
{
    public string Name => "wavelet-svm";

    public bool UsesIcaByDefault => false;

    public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options)
    {
        var choices = Check(options);
        var electrodes = choices.Has("t7-t8")
            ? NamedElectrodes.Find(montage, $"The t7-t8 variant of {Name}", "T7", "T8")
            : new NamedElectrodes([.. Enumerable.Range(0, montage.Count)], []);
        return new WaveletPower(montage, electrodes.Channels, choices.BandsOr(Band.All)) { Notes = electrodes.Notes };
    }

    public IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop)
    {
        var searches = !Check(options).Has("no-search");
        return ScaledSvm.Fit(Samples.Of(data), scalesEachPerson: true, scaled =>
            SvmTrainer.Fit(scaled, searches ? SvmGridSearch.Best(scaled, stop) : SvmGridSearch.Usual(scaled), stop)
        );
    }

    public IClassifier ReadClassifier(BinaryReader reader) => ScaledSvm.Read(reader);

    private Choices Check(MethodOptions options) => new(options, Name, "t7-t8", "no-search");
}
