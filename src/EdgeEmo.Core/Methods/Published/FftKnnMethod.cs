using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>
/// Sarno, Munawar and Nugraha (2016): ICA, statistics of the FFT, nearest neighbours by Canberra distance.
/// </summary>
internal sealed class FftKnnMethod : IMethod
{
    private const int UsualNeighbours = 5;

    public string Name => "fft-knn";

    public bool UsesIcaByDefault => true;

    public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options)
    {
        var choices = Check(options);
        var statistics = Enum.GetValues<FftStatistic>()
            .Where(statistic => statistic <= FftStatistic.Power || choices.Has(statistic.ToString()));
        return new FftStatistics(montage, choices.BandsOr([Band.Alpha, Band.Beta, Band.Gamma]), [.. statistics]);
    }

    public IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop)
    {
        var choices = Check(options);
        var samples = Samples.Of(data);
        var layout = choices.Has("quantized") ? Layout.QuantizedCanberraKnn : Layout.CanberraKnn;
        var neighbours = options.Neighbours ?? UsualNeighbours;
        return choices.Has("pearson")
            ? SelectedKnn.Fit(samples, PearsonSelection.Choose(samples, data.ClassPlaces), layout, neighbours)
            : NearestNeighbours.Fit(samples, layout, neighbours);
    }

    public IClassifier ReadClassifier(BinaryReader reader)
    {
        var shape = Shape.Read(reader, Layout.CanberraKnn, Layout.QuantizedCanberraKnn, Layout.Selected);
        return shape.Layout == Layout.Selected
            ? SelectedKnn.Read(reader, shape)
            : NearestNeighbours.Read(reader, shape);
    }

    private Choices Check(MethodOptions options) =>
        new(options, Name, "pearson", "quantized", "minimum", "maximum", "energy");
}
