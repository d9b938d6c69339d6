using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Training;

namespace EdgeEmo.Core.Methods;

public sealed record TrainingResult(EmotionModel Model, CalibrationReport Report);

/// <summary>Trains a model and judges it. The same trials and options always give the same result.</summary>
public static class Trainer
{
    private const int FewestSecondsPerClass = 3;

    /// <summary>Trials of several subjects give a model for anybody, which is judged on people that it has not seen.</summary>
    public static TrainingResult Train(
        IReadOnlyList<Trial> trials,
        MethodOptions options,
        CancellationToken stop = default
    ) => Train(trials, MethodCatalog.Find(options.Method), options, stop);

    /// <summary>Refuses options that cannot work on a montage or with trials so short, before anybody sits through a calibration.</summary>
    public static void CheckOptions(Montage montage, MethodOptions options, int? trialSeconds = null)
    {
        var (method, chosen) = (MethodCatalog.Find(options.Method), ElectrodeChoice.Chosen(montage, options));
        var extractor = method.CreateExtractor(chosen, options);
        if (
            trialSeconds is not null
            && ShortestTrialSeconds(extractor, chosen) is var shortest
            && trialSeconds < shortest
        )
        {
            throw new InputException(
                $"{method.Name} learns nothing from trials of {trialSeconds} s: use {shortest} s at the very least, and better 15 or more."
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
        if (trials.Sum(trial => (long)trial.Eeg.Seconds) is > Limits.ProfileSeconds and var seconds)
        {
            throw new InputException(
                $"The trials last {seconds / 60.0:0.#} minutes, and a profile holds {Limits.ProfileSeconds / 3600} hours: use fewer or shorter trials."
            );
        }

        var labelled = new LabelledTrials(trials, options);
        var wanted = ElectrodeChoice.Wanted(trials, options);
        var montage = ElectrodeChoice.WithoutDead(method, options, wanted, labelled.Examples);
        var learner = new Learner(method, options with { Method = method.Name }, montage, labelled);
        RequireSignal(learner, labelled.Examples);
        Example[] examples = [.. labelled.Examples.Where(example => learner.FeaturesOf(example).Length > 0)];
        var model = learner.Fit(examples, stop);
        var finding = Verdict.Judge(learner, examples, stop);
        string?[] advice =
        [
            .. Advice.On(finding, labelled.Labels),
            .. Advice.OnSignal(learner, wanted, labelled.Examples),
            .. learner.Notes,
            model.Artefacts?.Note,
        ];
        var report = new CalibrationReport(
            method.Name,
            labelled.Labels,
            finding.Confusion?.BalancedAccuracy,
            finding.Confusion?.Chance ?? (1.0 / labelled.Labels.Count),
            finding.PValue,
            finding.Trust,
            finding.Confusion?.Counts,
            string.Join(' ', advice.OfType<string>())
        );
        return new TrainingResult(
            model with
            {
                Trust = finding.Trust,
                Sharpness = SharpnessFor(method, report),
            },
            report
        );
    }

    /// <summary>Found by feeding the extractor noise. A trial's first second never counts.</summary>
    private static int ShortestTrialSeconds(IFeatureExtractor extractor, Montage montage)
    {
        var (window, features, random) = (new EegWindow(montage), new float[extractor.Count], new Random(1));
        for (var sample = 0; sample < EegWindow.RateHz; sample++)
        {
            random.GetItems([-10f, 0, 10], window.Sample(sample));
        }

        var seconds = 1;
        while (!extractor.Extract(window, features) && seconds < Limits.ProfileSeconds)
        {
            seconds++;
        }

        return Math.Max(2, seconds);
    }

    /// <summary>A calibration that did no better than chance gets a confidence near chance.</summary>
    private static float SharpnessFor(IMethod method, CalibrationReport report)
    {
        const double FullSkill = 0.25;
        return (report.BalancedAccuracy - report.Chance) / (1 - report.Chance) is { } skill
            ? method.Sharpness(report.Labels.Count) * (float)Math.Clamp(skill / FullSkill, 0.1, 1)
            : 1;
    }

    private static void RequireSignal(Learner learner, IReadOnlyList<Example> examples)
    {
        foreach (var group in examples.GroupBy(example => example.Class))
        {
            var learnt = group.Sum(example => learner.FeaturesOf(example).Length);
            if (learnt >= FewestSecondsPerClass)
            {
                continue;
            }

            var (recorded, clean) = (group.Sum(example => example.Trial.Eeg.Seconds), group.Sum(learner.UsableSeconds));
            var label = Names.Quote(learner.Labels[group.Key]);
            throw new InputException(
                clean < recorded * 0.8
                    ? $"There is too little clean signal for {label}: {clean} of its {recorded} seconds look like EEG. "
                        + "Wet the pads, seat the headset and its reference sensors, keep still, and record it again."
                    : $"The trials of {label} are too short: their {recorded} seconds leave {learnt} to learn from once the method has started up, "
                        + $"and {FewestSecondsPerClass} are needed. Use trials of 15 seconds or more."
            );
        }
    }
}
