using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>
/// Finds labels that the eyes or the muscles set apart more than the brain's rhythms do. It compares band powers and
/// asks no model, so it holds for every method.
/// </summary>
internal sealed class Carriers
{
    public const string Eyes = "eyes";
    public const string Muscle = "muscle";

    /// <summary>Power is averaged over this long before its logarithm is taken, so that a rare blink counts.</summary>
    private const int BlockSeconds = 4;

    /// <summary>An artefact counts if it doubles the power, and stands this many deviations clear.</summary>
    private const double LeastLogRise = 0.7;
    private const double LeastSeparation = 1;

    private const double LeastVariance = 1e-4;
    private const float LeastPower = 1e-6f;

    /// <summary>On the map of <see cref="Electrode"/>: F7 and all before it, and everything behind the F row.</summary>
    private const double NearEyesY = 0.55;
    private const double ClearOfBlinksY = 0.35;

    private readonly (Band Band, Electrode Electrode)[] _sites;
    private readonly Dictionary<int, double[]> _meansByClass = [];
    private readonly double[] _deviations;

    private Carriers(Learner learner, IReadOnlyList<Example> examples, CancellationToken stop)
    {
        var electrodes = learner.Montage.Names.Select(Electrode.Named).ToArray();
        _sites = [.. SubBands.Default.SelectMany(band => electrodes.Select(electrode => (band, electrode)))];
        var variances = new List<double[]>();
        foreach (var label in examples.GroupBy(example => example.Class))
        {
            stop.ThrowIfCancellationRequested();
            float[][] blocks = [.. label.SelectMany(example => LogPowers(learner, example))];
            if (blocks.Length > 1)
            {
                var means = ForEachSite(site => blocks.Average(block => block[site]));
                _meansByClass[label.Key] = means;
                variances.Add(ForEachSite(site => blocks.Average(block => Math.Pow(block[site] - means[site], 2))));
            }
        }

        _deviations = ForEachSite(site =>
            Math.Sqrt(variances.Select(own => own[site]).DefaultIfEmpty().Average() + LeastVariance)
        );
    }

    public static IReadOnlyList<Finding> Find(Learner learner, IReadOnlyList<Example> examples, CancellationToken stop)
    {
        var carriers = new Carriers(learner, examples, stop);
        if (carriers._meansByClass.Count < 2)
        {
            return [];
        }

        Finding[] findings =
        [
            new(Eyes, carriers.LabelsCarriedBy(IsOfEyes, learner.Labels)),
            new(Muscle, carriers.LabelsCarriedBy(IsOfMuscle, learner.Labels)),
        ];
        return [.. findings.Where(finding => finding.Labels.Count > 0)];
    }

    private static bool IsOfEyes(Band band, Electrode electrode) => band.HighHz <= 4 && electrode.Y >= NearEyesY;

    private static bool IsOfMuscle(Band band, Electrode electrode) => band.LowHz >= 20;

    // Alpha anywhere, and theta where no blink reaches. Beta is left out, as muscle begins there.
    private static bool IsOfRhythms(Band band, Electrode electrode) =>
        band.HighHz <= 13 && band.LowHz >= (electrode.Y <= ClearOfBlinksY ? 4 : 8);

    private static IEnumerable<float[]> LogPowers(Learner learner, Example example)
    {
        var channels = learner.Montage.Count;
        float[] OfBlock(FeatureSecond[] seconds)
        {
            var powers = new float[SubBands.Default.Count * channels];
            for (var site = 0; site < powers.Length; site++)
            {
                var feature = CovarianceExtractor.PowerIndex(site / channels, site % channels, channels);
                powers[site] = MathF.Log(seconds.Average(second => second.Values[feature]) + LeastPower);
            }

            return powers;
        }

        // An electrode that muscle drowns is filled in for the model, which then learns the filling from that label.
        var clip = example.Trial.Eeg;
        var extractor = new CovarianceExtractor(learner.Montage, SubBands.Default);
        var covariances = new FeatureStream(clip.Montage, learner.Montage, extractor, keepsNoise: true);
        return covariances.ReadEach(clip).Chunk(BlockSeconds).Select(OfBlock);
    }

    private double[] ForEachSite(Func<int, double> valueAt) => [.. Enumerable.Range(0, _sites.Length).Select(valueAt)];

    private string[] LabelsCarriedBy(Func<Band, Electrode, bool> isOfArtefact, IReadOnlyList<string> labels) =>
        [.. _meansByClass.Keys.Order().Where(label => IsCarried(label, isOfArtefact)).Select(label => labels[label])];

    private bool IsCarried(int label, Func<Band, Electrode, bool> isOfArtefact)
    {
        var others = _meansByClass.Where(pair => pair.Key != label).Select(pair => pair.Value).ToArray();
        var byArtefact = 0.0;
        var byRhythms = 0.0;
        foreach (var (site, (band, electrode)) in _sites.Index())
        {
            var rise = _meansByClass[label][site] - others.Average(other => other[site]);
            var separation = Math.Abs(rise) / _deviations[site];
            if (IsOfRhythms(band, electrode))
            {
                byRhythms = Math.Max(byRhythms, separation);
            }
            else if (isOfArtefact(band, electrode) && rise >= LeastLogRise)
            {
                byArtefact = Math.Max(byArtefact, separation);
            }
        }

        return byArtefact >= LeastSeparation && byArtefact > byRhythms;
    }

    /// <param name="Cause"><see cref="Eyes"/> or <see cref="Muscle"/>.</param>
    /// <param name="Labels">Those that have more of it than the others.</param>
    public sealed record Finding(string Cause, IReadOnlyList<string> Labels)
    {
        public string Sentence
        {
            get
            {
                var labels = string.Join(" and ", Labels.Select(label => $"'{label}'"));
                return Cause == Eyes
                    ? $"Blinks or eye movements set {labels} apart more than the brain's rhythms do, so the model may "
                        + "follow your eyes: use them alike for every label."
                    : $"Muscle tension sets {labels} apart more than the brain's rhythms do, so the model may "
                        + "follow your muscles: keep your jaw, brow and neck relaxed for every label.";
            }
        }
    }
}
