using EdgeEmo.Core;
using EdgeEmo.Core.Methods.Published;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;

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
    public const int MinSeconds = 3;

    private const int MaxRounds = 100;
    private const int MaxRestSeconds = 600;

    public static Schedule Default { get; } =
        new(["calm", "excited", "sad", "stressed"], Rounds: 3, Seconds: 30, RestSeconds: 10, AsksRatings: false);

    public static IReadOnlyList<string> Fields { get; } =
    ["labels", "rounds", "seconds", "rest_seconds", "ask_ratings"];

    public int TrialCount => Labels.Count * Rounds;

    public static Schedule Read(ConfigTable table)
    {
        var labels = table.Texts("labels");
        var schedule = new Schedule(
            labels is null ? Default.Labels : table.AtLineOf("labels", () => CheckLabels(labels)),
            table.Integer("rounds", 1, MaxRounds) ?? Default.Rounds,
            table.Integer("seconds", MinSeconds, EegHistory.KeptSeconds) ?? Default.Seconds,
            table.Integer("rest_seconds", 0, MaxRestSeconds) ?? Default.RestSeconds,
            table.Flag("ask_ratings") ?? Default.AsksRatings
        );
        return table.AtLineOf("rounds", schedule.Checked);
    }

    public static Schedule Of(CalibrationPreset preset) =>
        new(preset.Labels, preset.Rounds, preset.Seconds, preset.RestSeconds, preset.AsksRatings);

    public Schedule With(Request request) =>
        new Schedule(
            request.Texts("labels") is { } labels ? CheckLabels(labels) : Labels,
            request.Integer("rounds", 1, MaxRounds) ?? Rounds,
            request.Integer("seconds", MinSeconds, EegHistory.KeptSeconds) ?? Seconds,
            request.Integer("rest_seconds", 0, MaxRestSeconds) ?? RestSeconds,
            request.Flag("ask_ratings") ?? AsksRatings
        ).Checked();

    /// <summary>Each round in an order of its own: with a fixed order, slow drift in the signal would pass for a result.</summary>
    public IReadOnlyList<(string Label, int Round)> Shuffle(Random random) =>
        [
            .. Enumerable
                .Range(1, Rounds)
                .SelectMany(round =>
                {
                    var order = Labels.ToArray();
                    random.Shuffle(order);
                    return order.Select(label => (label, round));
                }),
        ];

    private static string[] CheckLabels(IReadOnlyList<string> written)
    {
        if (written.Count is < 2 or > Limits.Labels)
        {
            throw new InputException(
                $"A calibration needs 2 to {Limits.Labels} labels to tell apart, and there are {written.Count}."
            );
        }

        var labels = written.Select(Names.CheckLabel).ToArray();
        return labels.GroupBy(label => label).FirstOrDefault(group => group.Count() > 1) is { } twice
            ? throw new InputException($"The label '{twice.Key}' is given twice.")
            : labels;
    }

    private Schedule Checked() =>
        TrialCount * Seconds <= Limits.ProfileSeconds
            ? this
            : throw new InputException(
                $"{TrialCount} trials of {Seconds} s are more than the {Limits.ProfileSeconds / 3600} hours that a profile holds. Use fewer or shorter ones."
            );
}
