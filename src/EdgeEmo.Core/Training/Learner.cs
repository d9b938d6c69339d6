using System.Collections.Concurrent;
using EdgeEmo.Core.Cleaning;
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
        var places = trials.PlacesOf(examples);
        var artefacts =
            options.Ica ?? method.UsesIcaByDefault
                ? ArtefactFilter.Fit(montage, examples.Select(WindowsOf), stop)
                : null;
        var data = new List<TrialFeatures>();
        foreach (var example in examples)
        {
            stop.ThrowIfCancellationRequested();
            if (FeaturesOf(example, artefacts) is { Length: > 0 } seconds)
            {
                data.Add(
                    new TrialFeatures(
                        [.. seconds.Select(second => second.Values)],
                        example.Class,
                        example.Round,
                        example.Trial.Rating,
                        example.Trial.Subject
                    )
                );
            }
        }

        var classifier = method.Fit(new TrainingSet(montage, places, data), options, stop);
        return new EmotionModel(method, options, montage, Labels, places, classifier) { Artefacts = artefacts };
    }

    /// <summary>Null for a part that is too small to learn from, though the whole is not.</summary>
    public EmotionModel? TryFit(IReadOnlyList<Example> examples, CancellationToken stop)
    {
        try
        {
            return
                examples.Where(example => FeaturesOf(example).Length > 0).DistinctBy(example => example.Class).Count()
                < 2
                ? null
                : Fit(examples, stop);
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
        return
        [
            .. FeaturesOf(example, model.Artefacts)
                .Select(second =>
                {
                    var scores = new float[Labels.Count];
                    scorer.Score(second.Values, second.BadChannels, scores);
                    return scores;
                }),
        ];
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

    private IEnumerable<EegWindow> WindowsOf(Example example) =>
        example
            .Trial.Eeg.Cleaned(montage)
            .Where(usable => example.Includes(usable.Second))
            .Select(usable => usable.Window);
}
