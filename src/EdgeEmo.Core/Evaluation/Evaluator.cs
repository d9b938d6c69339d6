using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.ExceptionServices;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Evaluation;

/// <summary>
/// Measures a method on held-out trials, on as many cores as the memory allows. The same input always gives the same
/// figures.
/// </summary>
public sealed class Evaluator
{
    /// <summary>
    /// With few people the labels are shuffled several times, so that the control rests on about this many shuffles.
    /// </summary>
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
        _method = method;
        _methodOptions = methodOptions;
        _options = options;
        _trials = new LabelledTrials(trials, methodOptions);
        _montage = ElectrodeChoice.Wanted(trials, methodOptions);
    }

    /// <summary>Trains on all but one part, tests on that part, and does so for each part in turn.</summary>
    /// <param name="trials">With two labels or more, and two rounds, sittings or people or more to hold out.</param>
    /// <param name="method">A built-in method, or your own from <see cref="MethodOptions.For"/>.</param>
    /// <param name="options">What is held out, and whether there is a control.</param>
    /// <param name="progress">Told the share that is done, from any thread.</param>
    /// <exception cref="InputException">
    /// The trials cannot be split that way, or hold too little to learn from.
    /// </exception>
    public static EvaluationResult Run(
        IReadOnlyList<Trial> trials,
        MethodOptions method,
        EvaluationOptions options,
        Action<double>? progress = null
    ) => Run(trials, method.FindMethod(), method, options, progress);

    internal static EvaluationResult Run(
        IReadOnlyList<Trial> trials,
        IMethod method,
        MethodOptions methodOptions,
        EvaluationOptions options,
        Action<double>? progress = null
    ) => new Evaluator(trials, method, methodOptions, options).Run(progress);

    private EvaluationResult Run(Action<double>? progress)
    {
        TrainingMemory.OfThisProcess.CheckOverlaps(_trials.Examples);
        var cohorts = new Cohorts(_trials.Examples, _options.Split);
        var notes = cohorts.Notes.Concat(_method.CreateExtractor(_montage, _methodOptions).Notes).ToList();
        var shuffles = _options.HasControl ? (ControlShuffles + cohorts.People - 1) / cohorts.People : 0;
        var outcomes = RunJobs(cohorts.Groups, shuffles, progress);
        var real = outcomes.Where(outcome => outcome.Shuffle == 0).ToArray();
        if (!real.Any(outcome => outcome.IsFitted))
        {
            throw new InputException(
                $"{_method.Name} could not be trained on any fold: "
                    + "what is left once a part is held out needs two labels with clean signal. "
                    + "Use more or longer trials, and check the recordings with 'edgeemo classify'."
            );
        }

        var unfitted = real.Count(outcome => !outcome.IsFitted);
        if (unfitted > 0)
        {
            notes.Add(
                $"{unfitted} of {real.Length} folds left fewer than two labels to learn from, and count as unanswered."
            );
        }

        var shuffled = outcomes.Where(outcome => outcome.Shuffle > 0).SelectMany(outcome => outcome.Trials);
        var control = shuffles == 0 ? null : Accuracy.Of(shuffled);
        TrialOutcome[] trials = [.. real.SelectMany(outcome => outcome.Trials)];
        var axes = AxisAccuracies.Of(_trials.Cells, trials);
        notes.AddRange(axes?.Sentences() ?? []);
        return new EvaluationResult(_method.Name, _options.Split, _trials.Labels, trials, control, notes)
        {
            Axes = axes,
            OrderWarning = cohorts.OrderWarning,
        };
    }

    private JobOutcome[] RunJobs(IReadOnlyList<Example[]> groups, int shuffles, Action<double>? progress)
    {
        var fitsAtOnce = TrainingMemory.OfThisProcess.FitsAtOnce(
            _method,
            _methodOptions,
            _trials.Examples,
            learntSeconds: groups.Max(group => group.Seconds()),
            isCopied: _options.TrainingSeconds is not null
        );
        var foldCount = groups.Sum(group => Fold.Of(group, _options.Split).Count());
        var outcomes = new JobOutcome[foldCount * (1 + shuffles)];
        var done = 0;
        void RunJob(Job job, ParallelLoopState loop, long index)
        {
            outcomes[index] = Test(job);
            var doneNow = Interlocked.Increment(ref done);
            progress?.Invoke((double)doneNow / outcomes.Length);
        }

        try
        {
            // Jobs are made as they are needed, so that only the features of the people in hand stay in memory.
            var jobs = Partitioner.Create(Jobs(groups, shuffles), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(jobs, new ParallelOptions { MaxDegreeOfParallelism = fitsAtOnce }, RunJob);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        return outcomes;
    }

    private IEnumerable<Job> Jobs(IReadOnlyList<Example[]> groups, int shuffles)
    {
        var random = new Random(1);
        foreach (var group in groups)
        {
            var learners = new ConcurrentDictionary<Montage, Learner>();
            var chance = 1.0 / group.ClassCount();
            var shortened = group.ToDictionary(
                example => example.Index,
                example => example.Trial.Eeg.FirstSeconds(_options.TrainingSeconds ?? int.MaxValue)
            );
            for (var shuffle = 0; shuffle <= shuffles; shuffle++)
            {
                var labelled = shuffle == 0 ? group : Fold.Shuffled(group, random);
                foreach (var fold in Fold.Of(labelled, _options.Split))
                {
                    Example[] training =
                    [
                        .. fold.Training.Select(example => example.WithEeg(shortened[example.Index])),
                    ];
                    yield return new Job(fold with { Training = training }, shuffle, chance, learners);
                }
            }
        }
    }

    private JobOutcome Test(Job job)
    {
        var isLive = _options.Split != Split.KFold;
        var montage = isLive
            ? ElectrodeChoice.WithoutDead(_method, _methodOptions, _montage, job.Fold.Training)
            : _montage;
        if (!job.Learners.ContainsKey(montage))
        {
            // Each learner keeps the features of the whole group, and there is room for only one to each fit.
            job.Learners.Clear();
        }

        var learner = job.Learners.GetOrAdd(montage, _ => new Learner(_method, _methodOptions, montage, _trials));
        var model = learner.TryFit(job.Fold.Training, CancellationToken.None);
        var trials = isLive
            ? LivePlay.Score(model, _trials.Labels, job.Fold.Test, _options, job.Chance)
            : job.Fold.Test.Select(example => ScoreEachSecond(learner, model, example, job.Chance));
        return new JobOutcome(job.Shuffle, IsFitted: model is not null, [.. trials]);
    }

    /// <summary>As the papers do: every usable second on its own, with no smoothing.</summary>
    private static TrialOutcome ScoreEachSecond(Learner learner, EmotionModel? model, Example example, double chance)
    {
        var confusion = new Confusion(learner.Labels.Count);
        var answers = model is null
            ? learner.FeaturesOf(example).Select(_ => Confusion.NoAnswer)
            : learner.Score(model, example).Select(scores => TensorPrimitives.IndexOfMax<float>(scores));
        foreach (var answer in answers)
        {
            confusion.Add(example.Class, answer);
        }

        return new TrialOutcome(example.Index, example.Trial.Subject, confusion, chance, null);
    }

    /// <param name="Shuffle">0 for the true labels.</param>
    private sealed record Job(Fold Fold, int Shuffle, double Chance, ConcurrentDictionary<Montage, Learner> Learners);

    private sealed record JobOutcome(int Shuffle, bool IsFitted, TrialOutcome[] Trials);
}
