using System.Collections.ObjectModel;
using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>What a guided calibration asks of the wearer.</summary>
internal sealed record Schedule(
    IReadOnlyList<string> Labels,
    int Rounds,
    int Seconds,
    int RestSeconds,
    bool AsksRatings
)
{
    public static Schedule Default { get; } =
        new(["calm", "excited", "sad", "stressed"], Rounds: 3, Seconds: 30, RestSeconds: 10, AsksRatings: false);

    /// <summary>The labels that are brought about by a task. The others are recalled.</summary>
    public IReadOnlyDictionary<string, EvokingTask> Tasks { get; init; } =
        ReadOnlyDictionary<string, EvokingTask>.Empty;

    public int TrialCount => Labels.Count * Rounds;

    /// <summary>All its trials and rests together.</summary>
    public int DurationSeconds => TrialCount * (Seconds + RestSeconds);

    public static Schedule Read(ConfigTable table)
    {
        var written = new CalibrateRequest().WithSchedule(table);
        return table.Checked("rounds", () => Default.With(written));
    }

    public static Schedule Of(CalibrationPreset preset) =>
        new(preset.Labels, preset.Rounds, preset.Seconds, preset.RestSeconds, preset.AsksRatings)
        {
            Tasks = preset.Tasks,
        };

    /// <summary>One round of about 90 seconds. Many labels make it longer, as a short trial shows little.</summary>
    public static Schedule OfCheckIn(IReadOnlyList<string> labels, CheckInRequest request)
    {
        const int RoundSeconds = 90;
        const int RestSeconds = 5;
        const int ShortestTrialSeconds = 15;
        var seconds = request.Seconds ?? Math.Max(ShortestTrialSeconds, (RoundSeconds / labels.Count) - RestSeconds);
        return new Schedule(labels, Rounds: 1, seconds, request.RestSeconds ?? RestSeconds, AsksRatings: false);
    }

    /// <summary>This schedule, with each field that was given in place of its own.</summary>
    public Schedule With(CalibrateRequest request)
    {
        var schedule = new Schedule(
            request.Labels ?? Labels,
            request.Rounds ?? Rounds,
            request.Seconds ?? Seconds,
            request.RestSeconds ?? RestSeconds,
            request.AskRatings ?? AsksRatings
        )
        {
            Tasks = Tasks,
        };
        if (schedule.TrialCount * schedule.Seconds > Limits.ProfileSeconds)
        {
            var hours = TimeSpan.FromSeconds(Limits.ProfileSeconds).TotalHours;
            throw new InputException(
                $"{schedule.TrialCount} trials of {schedule.Seconds} s are more than the {hours} hours "
                    + "that a profile holds. Use fewer or shorter ones."
            );
        }

        return schedule;
    }

    public EvokingTask? TaskOf(string label) => Tasks.TryGetValue(label, out var task) ? task : null;

    /// <summary>Each round in an order of its own. In a fixed order, slow drift would pass for a result.</summary>
    public IReadOnlyList<(string Label, int Round)> Shuffle(Random random)
    {
        var trials = new List<(string Label, int Round)>();
        for (var round = 1; round <= Rounds; round++)
        {
            var order = Labels.ToArray();
            random.Shuffle(order);
            trials.AddRange(order.Select(label => (label, round)));
        }

        return trials;
    }
}
