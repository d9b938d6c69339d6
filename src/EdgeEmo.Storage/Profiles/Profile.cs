using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Storage.Profiles;

/// <summary>A calibration: its trials' raw EEG and, once trained, the model and its verdict.</summary>
public sealed record Profile(
    IReadOnlyList<Trial> Trials,
    MethodOptions Options,
    EmotionModel? Model,
    CalibrationReport? Report
)
{
    public ProfileSummary Summarize() =>
        new(Model, Report, Options, Trials.Count, Trials.Sum(trial => trial.Eeg.Seconds));

    /// <summary>Refuses trials that no profile may hold. Call it before training, to fail early.</summary>
    public static void CheckLimits(IReadOnlyList<Trial> trials)
    {
        var seconds = trials.Sum(trial => (long)trial.Eeg.Seconds);
        if (seconds > Limits.ProfileSeconds)
        {
            throw new InputException(
                $"The trials last {seconds} s, and a profile holds at most {Limits.ProfileSeconds} s (2 hours). "
                    + "Use fewer or shorter trials, or another profile."
            );
        }

        var labels = trials.Select(trial => trial.Label).OfType<string>().Distinct().Count();
        if (labels > Limits.Labels)
        {
            throw new InputException(
                $"The trials have {labels} labels, and a profile holds at most {Limits.Labels}. "
                    + "Merge or leave out some."
            );
        }
    }
}

/// <summary>A profile without its EEG.</summary>
public sealed record ProfileSummary(
    EmotionModel? Model,
    CalibrationReport? Report,
    MethodOptions Options,
    int TrialCount,
    int Seconds
);
