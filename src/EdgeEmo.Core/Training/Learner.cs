using System.Collections.Concurrent;
using EdgeEmo.Core.Cleaning;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Training;

/// <summary>Fits one method to any part of a list of trials. Everything that learns sees that part alone.</summary>
internal sealed class Learner(IMethod method, MethodOptions options, Montage montage, LabelledTrials trials)
{
    private readonly ConcurrentDictionary<EegClip, FeatureSecond[]> _features = [];

    public IReadOnlyList<string> Labels => trials.Labels;

    public Montage Montage => montage;

    /// <summary>What the method wants the user to know about its electrodes.</summary>
    public IReadOnlyList<string> Notes { get; } = method.CreateExtractor(montage, options).Notes;

    public EmotionModel Fit(IReadOnlyList<Example> examples, CancellationToken stop)
    {
        TrainingMemory.OfThisProcess.CollectIfTight();
        var places = trials.PlacesOf(examples);
        var usesIca = options.Ica ?? method.UsesIcaByDefault;
        var artefacts = usesIca ? ArtefactFilter.Fit(montage, examples.Select(WindowsOf), stop) : null;
        var features = new List<TrialFeatures>();
        foreach (var example in examples)
        {
            stop.ThrowIfCancellationRequested();
            float[][] seconds = [.. FeaturesOf(example, artefacts).Select(second => second.Values)];
            if (seconds.Length > 0)
            {
                var trial = example.Trial;
                features.Add(new TrialFeatures(seconds, example.Class, example.Round, trial.Rating, trial.Subject));
            }
        }

        var data = new TrainingSet(montage, places, features) { Cells = trials.Cells };
        var classifier = method.Fit(data, options, stop);
        if (method == options.OwnMethod && features.Count > 0)
        {
            OwnMethods.CheckFit(method, classifier, data);
        }

        return new EmotionModel(method, options, montage, Labels, places, classifier) { Artefacts = artefacts };
    }

    /// <summary>Null for a part that is too small to learn from, though the whole is not.</summary>
    public EmotionModel? TryFit(IReadOnlyList<Example> examples, CancellationToken stop)
    {
        try
        {
            var learnable = examples.Where(example => FeaturesOf(example).Length > 0);
            return learnable.ClassCount() < 2 ? null : Fit(examples, stop);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The model's scores for each usable second of a trial, unsmoothed.</summary>
    public float[][] Score(EmotionModel model, Example example)
    {
        var scorer = model.Classifier.CreateScorer();
        var seconds = FeaturesOf(example, model.Artefacts);
        var scores = new float[seconds.Length][];
        for (var i = 0; i < seconds.Length; i++)
        {
            scores[i] = new float[Labels.Count];
            scorer.Score(seconds[i].Values, seconds[i].BadChannels, scores[i]);
        }

        return scores;
    }

    public int UsableSeconds(Example example) => example.Trial.Eeg.Cleaned(montage).Count();

    /// <summary>Without ICA, features depend on no fit, and are extracted only once.</summary>
    public FeatureSecond[] FeaturesOf(Example example, ArtefactFilter? artefacts = null)
    {
        FeatureSecond[] Extract(EegClip clip) =>
            new FeatureStream(clip.Montage, montage, method.CreateExtractor(montage, options), artefacts).Read(clip);

        var seconds = artefacts is null ? _features.GetOrAdd(example.Trial.Eeg, Extract) : Extract(example.Trial.Eeg);
        return Array.FindAll(seconds, second => example.Includes(second.Second));
    }

    /// <summary>The usual band covariances of a trial's seconds, without ICA, whatever the method.</summary>
    public IEnumerable<FeatureSecond> CovariancesOf(Example example) =>
        Likeness.AreCovariancesOf(method, options)
            ? FeaturesOf(example)
            : Likeness.CreateCovariances(example.Trial.Eeg.Montage, montage).ReadEach(example.Trial.Eeg);

    private IEnumerable<EegWindow> WindowsOf(Example example) =>
        example
            .Trial.Eeg.Cleaned(montage)
            .Where(usable => example.Includes(usable.Second))
            .Select(usable => usable.Window);
}
