using System.Collections.ObjectModel;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Storage.Profiles;

/// <summary>A calibration: its trials' raw EEG and, once trained, the model and its verdict.</summary>
public sealed record Profile(
    IReadOnlyList<Trial> Trials,
    MethodOptions Options,
    EmotionModel? Model,
    CalibrationReport? Report
)
{
    public ProfileSummary Summarize() => ProfileContents.Of(this).Summarize(Model);

    /// <summary>Tells a trial from others by its EEG and label, whatever its place, round and rating.</summary>
    public static ulong FingerprintOf(Trial trial)
    {
        var values = trial.Eeg.Seconds * EegWindow.RateHz * trial.Eeg.Montage.Count;
        var hash = new XxHash64();
        hash.Append(MemoryMarshal.AsBytes(trial.Eeg.Microvolts.AsSpan(0, values)));
        hash.Append(Encoding.UTF8.GetBytes(Names.Normalize(trial.Label ?? "")));
        return hash.GetCurrentHashAsUInt64();
    }

    /// <summary>Refuses trials that no profile may hold. Call it before training, to fail early.</summary>
    public static void CheckLimits(IReadOnlyList<Trial> trials) =>
        CheckLimits(trials.Sum(trial => (long)trial.Eeg.Seconds), trials.Select(trial => trial.Label));

    internal static void CheckLimits(long seconds, IEnumerable<string?> labelOfEach)
    {
        if (seconds > Limits.ProfileSeconds)
        {
            throw new InputException(
                $"The trials last {seconds} s, and a profile holds at most {Limits.ProfileSeconds} s (2 hours). "
                    + "Use fewer or shorter trials, or another profile."
            );
        }

        var labels = labelOfEach.OfType<string>().Distinct().Count();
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
)
{
    /// <summary>Those of the <see cref="Seconds"/> that may make room for new trials.</summary>
    public int CheckInSeconds { get; init; }

    /// <summary>The labels whose latest guided trial was a task. The others were recalled, or labelled later.</summary>
    public IReadOnlyDictionary<string, EvokingTask> Tasks { get; init; } =
        ReadOnlyDictionary<string, EvokingTask>.Empty;

    /// <summary>The sitting of the latest calibration or check-in, where that is known.</summary>
    public int? LastGuidedSession { get; init; }
}
