using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Matching;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Methods;

/// <summary>What <see cref="Trainer"/> gives.</summary>
/// <param name="Model">Trained on all the trials, whatever the verdict.</param>
/// <param name="Report">How models trained on parts of the trials did on the other parts.</param>
public sealed record TrainingResult(EmotionModel Model, CalibrationReport Report);

/// <summary>Trains a model and judges it. The same trials and options always give the same result.</summary>
public static class Trainer
{
    // Skill runs from 0 at chance to 1. From the first on, a model has its method's whole sharpness.
    private const double FullSkill = 0.25;
    private const double LeastShareOfSharpness = 0.1;

    /// <summary>
    /// Trials of several subjects give a model for anybody, which is judged on people that it has not seen.
    /// </summary>
    /// <param name="trials">
    /// Two labels or more, and two hours at most. <see cref="Verdict.RoundsNeeded"/> says how many rounds.
    /// </param>
    /// <param name="options">A built-in method, or your own from <see cref="MethodOptions.For"/>.</param>
    /// <param name="stop">Ends the training with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The trials or the options cannot be used.</exception>
    public static TrainingResult Train(
        IReadOnlyList<Trial> trials,
        MethodOptions options,
        CancellationToken stop = default
    ) => Train(trials, options.FindMethod(), options, stop);

    /// <summary>
    /// Refuses options that cannot work on a montage or with trials so short, before anybody sits through a
    /// calibration.
    /// </summary>
    public static void CheckOptions(Montage montage, MethodOptions options, int? trialSeconds = null)
    {
        var method = options.FindMethod();
        var chosen = ElectrodeChoice.Chosen(montage, options);
        var extractor = method.CreateExtractor(chosen, options);
        if (trialSeconds is null)
        {
            return;
        }

        var shortest = ShortestTrialSeconds(extractor, chosen);
        if (trialSeconds < shortest)
        {
            throw new InputException(
                $"{method.Name} learns nothing from trials of {trialSeconds} s: "
                    + $"use {shortest} s at the very least, and better 15 or more."
            );
        }
    }

    internal static TrainingResult Train(
        IReadOnlyList<Trial> trials,
        IMethod method,
        MethodOptions options,
        CancellationToken stop = default
    )
    {
        var seconds = trials.Sum(trial => (long)trial.Eeg.Seconds);
        if (seconds > Limits.ProfileSeconds)
        {
            throw new InputException(
                $"The trials last {seconds / 60.0:0.#} minutes, "
                    + $"and a profile holds {Limits.ProfileSeconds / 3600} hours: use fewer or shorter trials."
            );
        }

        var labelled = new LabelledTrials(trials, options);
        var wanted = ElectrodeChoice.Wanted(trials, options);
        TrainingMemory.OfThisProcess.Check(method, options, labelled.Examples);
        var montage = ElectrodeChoice.WithoutDead(method, options, wanted, labelled.Examples);
        var learner = new Learner(method, options with { Method = method.Name }, montage, labelled);
        if (ScarceClass.FindAll(learner, labelled.Examples) is { Count: > 0 } scarce)
        {
            return TrainWithout(scarce, labelled, method, options, stop);
        }

        Example[] examples = [.. labelled.Examples.Where(example => learner.FeaturesOf(example).Length > 0)];
        var model = LikenessTrainer.AddTo(learner.Fit(examples, stop), learner, examples, stop);
        var carriers = Carriers.Find(learner, examples, stop);
        var evidence = Verdict.Judge(learner, examples, stop);
        var axes = AxisAccuracies.Of(labelled.Cells, evidence.Confusion);
        string?[] advice =
        [
            .. Advice.On(evidence, labelled.Labels),
            .. axes?.Sentences() ?? [],
            .. carriers.Select(finding => finding.Sentence),
            .. Advice.OnSignal(learner, wanted, labelled.Examples),
            .. learner.Notes,
            model.Artefacts?.Note,
        ];
        var report = new CalibrationReport(
            method.Name,
            labelled.Labels,
            evidence.Confusion?.BalancedAccuracy,
            evidence.Confusion?.Chance ?? (1.0 / labelled.Labels.Count),
            evidence.PValue,
            evidence.Trust,
            evidence.Confusion?.Counts,
            string.Join(' ', advice.OfType<string>())
        )
        {
            Axes = axes,
            HeldOut = evidence.Confusion is null ? null : evidence.Design.HeldOut,
            CarriedBy = [.. carriers.Select(finding => finding.Cause)],
        };
        var judged = model with { Trust = evidence.Trust, Sharpness = SharpnessFor(method, report) };
        return new TrainingResult(judged, report);
    }

    /// <summary>Found by feeding the extractor noise. A trial's first second never counts.</summary>
    private static int ShortestTrialSeconds(IFeatureExtractor extractor, Montage montage)
    {
        var window = new EegWindow(montage);
        var features = new float[extractor.Count];
        var random = new Random(1);
        for (var sample = 0; sample < EegWindow.RateHz; sample++)
        {
            random.GetItems([-10f, 0, 10], window.Sample(sample));
        }

        for (var seconds = 1; seconds < Limits.ProfileSeconds; seconds++)
        {
            if (extractor.Extract(window, features))
            {
                return Math.Max(2, seconds);
            }
        }

        return Limits.ProfileSeconds;
    }

    /// <summary>A calibration that did no better than chance gets a confidence near chance.</summary>
    private static float SharpnessFor(IMethod method, CalibrationReport report)
    {
        if (report.BalancedAccuracy is not { } accuracy)
        {
            return 1;
        }

        var skill = (accuracy - report.Chance) / (1 - report.Chance);
        return method.Sharpness(report.Labels.Count) * (float)Math.Clamp(skill / FullSkill, LeastShareOfSharpness, 1);
    }

    private static TrainingResult TrainWithout(
        IReadOnlyList<ScarceClass> scarce,
        LabelledTrials labelled,
        IMethod method,
        MethodOptions options,
        CancellationToken stop
    )
    {
        var others = labelled.Examples.Where(example => scarce.All(left => left.Class != example.Class));
        var result = Train([.. others.Select(example => example.Trial)], method, options, stop);
        var advice = string.Join(' ', [.. scarce.Select(left => left.Advice), result.Report.Advice]);
        return result with { Report = result.Report with { Advice = advice } };
    }
}
