using EdgeEmo.Core.Classifiers;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Methods.Published;

/// <summary>
/// Liu, Sourina and Nguyen (2010): arousal from the fractal dimension at FC6, valence from that at AF3 less that at F4.
/// </summary>
internal sealed class FractalMethod : IPretrained, IClassifiesAxes
{
    private const string MethodName = "fractal";

    private static readonly Band PassBand = new("broad", 2, 42);

    // The thirds of the dimensions in the paper's Tables I and II.
    private static readonly float[] DefaultArousalCuts = [1.883f, 1.922f];

    /// <summary>The paper's six emotions: unpleasant, then pleasant, each from low arousal to high.</summary>
    public IReadOnlyList<string> DefaultLabels { get; } =
    ["sad", "frustrated", "fear", "satisfied", "pleasant", "happy"];

    public IReadOnlyList<Rating?> DefaultPlaces { get; } =
    [new(2, 2), new(2, 5), new(2, 8), new(8, 2), new(8, 5), new(8, 8)];

    public string Name => MethodName;

    public bool UsesIcaByDefault => false;

    /// <summary>The thresholds before any calibration, which take a higher dimension on the left as pleasant.</summary>
    public IClassifier DefaultClassifier(Montage montage) =>
        new Thresholds(
            new Shape(Layout.Thresholds, montage.Count, DefaultLabels.Count),
            InputsOf(montage),
            DefaultArousalCuts,
            [new ArousalLevel([0, 3], [0]), new ArousalLevel([1, 4], [0]), new ArousalLevel([2, 5], [0])]
        );

    public IFeatureExtractor CreateExtractor(Montage montage, MethodOptions options) =>
        new FractalDimensions(montage, Join(new Choices(options, Name).BandsOr(Band.All)))
        {
            Notes = FindElectrodes(montage).Notes,
        };

    public IClassifier Fit(TrainingSet data, MethodOptions options, CancellationToken stop) =>
        data.Cells is { } cells
            ? GridThresholdTrainer.Fit(Samples.Of(data), cells, InputsOf(data.Montage))
            : ThresholdTrainer.Fit(Samples.Of(data), data.ClassPlaces, InputsOf(data.Montage));

    public IClassifier ReadClassifier(BinaryReader reader) => Thresholds.Read(reader);

    private static NamedElectrodes FindElectrodes(Montage montage) =>
        NamedElectrodes.Find(montage, MethodName, "FC6", "AF3", "F4");

    private static ThresholdInputs InputsOf(Montage montage)
    {
        var channels = FindElectrodes(montage).Channels;
        return new ThresholdInputs(channels[0], channels[1], channels[2]);
    }

    /// <summary>One pass band for each run of adjacent bands, within the paper's 2-42 Hz.</summary>
    private static List<Band> Join(Band[] bands)
    {
        var runs = new List<Band>();
        foreach (var band in bands)
        {
            var highHz = Math.Min(band.HighHz, PassBand.HighHz);
            if (runs.Count > 0 && runs[^1].HighHz >= band.LowHz)
            {
                runs[^1] = runs[^1] with { HighHz = highHz };
            }
            else
            {
                runs.Add(PassBand with { LowHz = Math.Max(band.LowHz, PassBand.LowHz), HighHz = highHz });
            }
        }

        return runs;
    }
}
