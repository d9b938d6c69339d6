using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.ExceptionServices;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>Measures a method on held-out trials, on every core. The same input always gives the same figures.</summary>
public sealed class Evaluator
{
    /// <summary>With few people the labels are shuffled several times, so that the control rests on about this many shuffles.</summary>
    private const int ControlShuffles = 10;

    private readonly IMethod _method;
    private readonly MethodOptions _methodOptions;
    private readonly EvaluationOptions _options;
    private readonly LabelledTrials _trials;
    private readonly Montage _montage;

    private Evaluator(
        IReadOnlyList<Trial> trials,
        IMethod method,
        MethodOptions methodOptions,
        EvaluationOptions options
    )
    {
        (_method, _methodOptions, _options) = (method, methodOptions, options);
        _trials = new LabelledTrials(trials, methodOptions);
        _montage = ElectrodeChoice.Wanted(trials, methodOptions);
    }

    /// <param name="progress">Told the share that is done, from any thread.</param>
    public static EvaluationResult Run(
        IReadOnlyList<Trial> trials,
        MethodOptions method,
        EvaluationOptions options,
        Action<double>? progress = null
    ) => Run(trials, MethodCatalog.Find(method.Method), method, options, progress);

    internal static EvaluationResult Run(
        IReadOnlyList<Trial> trials,
        IMethod method,
        MethodOptions methodOptions,
        EvaluationOptions options,
        Action<double>? progress = null
    ) => new Evaluator(trials, method, methodOptions, options).Run(progress);

    private EvaluationResult Run(Action<double>? progress)
    {
        var cohorts = new Cohorts(_trials.Examples, _options.Split);
        var notes = cohorts.Notes.Concat(_method.CreateExtractor(_montage, _methodOptions).Notes).ToList();
        var shuffles = _options.HasControl ? (ControlShuffles + cohorts.People - 1) / cohorts.People : 0;
        var jobCount = cohorts.Groups.Sum(group => Fold.Of(group, _options.Split).Count()) * (1 + shuffles);
        var outcomes = new (int Shuffle, bool IsFitted, TrialOutcome[] Trials)[jobCount];
        var done = 0;
        try
        {
            // Jobs are made as they are needed, so that only the features of the people in hand stay in memory.
            var jobs = Partitioner.Create(Jobs(cohorts.Groups, shuffles), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(
                jobs,
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
                (job, _, index) =>
                {
                    var (isFitted, trials) = Test(job);
                    outcomes[index] = (job.Shuffle, isFitted, trials);
                    progress?.Invoke((double)Interlocked.Increment(ref done) / jobCount);
                }
            );
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        var real = outcomes.Where(outcome => outcome.Shuffle == 0).ToArray();
        if (!real.Any(outcome => outcome.IsFitted))
        {
            throw new InputException(
                $"{_method.Name} could not be trained on any fold: what is left once a part is held out needs two labels with clean signal. "
                    + "Use more or longer trials, and check the recordings with 'edgeemo classify'."
            );
        }

        if (real.Count(outcome => !outcome.IsFitted) is > 0 and var unfitted)
        {
            notes.Add(
                $"{unfitted} of {real.Length} folds left fewer than two labels to learn from, and count as unanswered."
            );
        }

        var control =
            shuffles == 0
                ? null
                : Accuracy.Of(outcomes.Where(outcome => outcome.Shuffle > 0).SelectMany(outcome => outcome.Trials));
        return new EvaluationResult(
            _method.Name,
            _options.Split,
            _trials.Labels,
            [.. real.SelectMany(outcome => outcome.Trials)],
            control,
            notes
        );
    }

    private IEnumerable<Job> Jobs(IReadOnlyList<Example[]> groups, int shuffles)
    {
        var random = new Random(1);
        foreach (var group in groups)
        {
            var learners = new ConcurrentDictionary<Montage, Learner>();
            var chance = 1.0 / group.DistinctBy(example => example.Class).Count();
            var shortened = group.ToDictionary(
                example => example.Index,
                example => example.Trial.Eeg.FirstSeconds(_options.TrainingSeconds ?? int.MaxValue)
            );
            for (var shuffle = 0; shuffle <= shuffles; shuffle++)
            {
                foreach (var fold in Fold.Of(shuffle == 0 ? group : Fold.Shuffled(group, random), _options.Split))
                {
                    Example[] training =
                    [
                        .. fold.Training.Select(example =>
                            example with
                            {
                                Trial = example.Trial with { Eeg = shortened[example.Index] },
                            }
                        ),
                    ];
                    yield return new Job(fold with { Training = training }, shuffle, chance, learners);
                }
            }
        }
    }

    private (bool IsFitted, TrialOutcome[] Trials) Test(Job job)
    {
        var isLive = _options.Split != Split.KFold;
        var montage = isLive
            ? ElectrodeChoice.WithoutDead(_method, _methodOptions, _montage, job.Fold.Training)
            : _montage;
        var learner = job.Learners.GetOrAdd(montage, _ => new Learner(_method, _methodOptions, montage, _trials));
        var model = learner.TryFit(job.Fold.Training, CancellationToken.None);
        return (
            model is not null,
            isLive
                ? [.. LivePlay.Score(model, _trials.Labels, job.Fold.Test, _options.Engine, job.Chance)]
                : [.. job.Fold.Test.Select(example => ScoreEachSecond(learner, model, example, job.Chance))]
        );
    }

    /// <summary>As the papers do: every usable second on its own, with no smoothing.</summary>
    private static TrialOutcome ScoreEachSecond(Learner learner, EmotionModel? model, Example example, double chance)
    {
        var confusion = new Confusion(learner.Labels.Count);
        var answers = model is null
            ? learner.FeaturesOf(example).Select(_ => -1)
            : learner.Score(model, example).Select(scores => TensorPrimitives.IndexOfMax<float>(scores));
        foreach (var answer in answers)
        {
            confusion.Add(example.Class, answer);
        }

        return new TrialOutcome(example.Index, example.Trial.Subject, confusion, chance, null);
    }

    /// <param name="Shuffle">0 for the true labels.</param>
    private sealed record Job(Fold Fold, int Shuffle, double Chance, ConcurrentDictionary<Montage, Learner> Learners);
}
