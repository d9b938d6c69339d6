using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>
/// Sarno, Munawar and Nugraha (2016): ICA, statistics of the FFT, nearest neighbours by Canberra distance.
/// </summary>
internal sealed class FftKnnMethod : IClassifiesAxes
{
    private const int UsualNeighbours = 5;

    private static readonly Layout[] KnnLayouts = [Layout.CanberraKnn, Layout.QuantizedCanberraKnn, Layout.Selected];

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
        if (data.Cells is not { } cells)
        {
            return choices.Has("pearson")
                ? SelectedKnn.Fit(samples, PearsonSelection.Choose(samples, data.ClassPlaces), layout, neighbours)
                : NearestNeighbours.Fit(samples, layout, neighbours);
        }

        // On the same features both axes would find the same neighbours, and so hardly ever name a new cell.
        return AxisKnn.Fit(samples, cells, (axis, ratingOf) =>
            choices.Has("all-features")
                ? NearestNeighbours.Fit(axis, layout, neighbours)
                : SelectedKnn.Fit(axis, PearsonSelection.ChooseForAxis(axis, ratingOf), layout, neighbours)
        );
    }

    public IClassifier ReadClassifier(BinaryReader reader)
    {
        var shape = Shape.Read(reader, [.. KnnLayouts, Layout.Axes]);
        return shape.Layout == Layout.Axes
            ? AxisKnn.Read(reader, shape, axis => ReadKnn(axis, Shape.Read(axis, KnnLayouts)))
            : ReadKnn(reader, shape);
    }

    private static Classifier ReadKnn(BinaryReader reader, Shape shape) =>
        shape.Layout == Layout.Selected ? SelectedKnn.Read(reader, shape) : NearestNeighbours.Read(reader, shape);

    private Choices Check(MethodOptions options)
    {
        var choices = new Choices(
            options,
            Name,
            "pearson",
            "quantized",
            "minimum",
            "maximum",
            "energy",
            "all-features"
        );
        if (choices.Has("pearson") && choices.Has("all-features"))
        {
            throw new InputException($"{Name} takes the variant pearson or all-features, not both. Choose one.");
        }

        return choices;
    }
}
