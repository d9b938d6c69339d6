using System.Text.Json.Serialization;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Daemon.Contract;

/// <summary>The verdict on a calibration. Figures are null where no round could be held out.</summary>
/// <param name="Method">The method that was trained.</param>
/// <param name="Labels">The emotions that it tells apart.</param>
/// <param name="BalancedAccuracy">On what was held out, from 0 to 1.</param>
/// <param name="Chance">What guessing would get.</param>
/// <param name="PValue">How likely so good a result is if the labels mean nothing.</param>
/// <param name="Trust">Verified only if the result could be told from chance.</param>
/// <param name="Confusion">Held-out seconds: a row for each true label, and a column for each answer.</param>
/// <param name="Advice">What the result means and what to try next.</param>
/// <param name="HeldOut">What the figures held out: round, which flatters a later day, session or subject.</param>
/// <param name="CarriedBy">Eyes and muscle, where they set a label apart more than the brain's rhythms do.</param>
internal sealed record ReportMessage(
    string Method,
    IReadOnlyList<string> Labels,
    double? BalancedAccuracy,
    double Chance,
    double? PValue,
    Trust Trust,
    IReadOnlyList<IReadOnlyList<int>>? Confusion,
    string Advice,
    Split? HeldOut,
    IReadOnlyList<string>? CarriedBy
)
{
    private const int Decimals = 4;

    /// <summary>Valence and arousal each on its own. Only where the classes are cells of the rating grid.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AxesMessage? Axes { get; init; }

    /// <summary>Only after a check-in: how the profile did on its round, before it learnt from it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CheckInMessage? Checkin { get; init; }

    public static ReportMessage Of(CalibrationReport report) =>
        new(
            report.Method,
            report.Labels,
            Round(report.BalancedAccuracy),
            Math.Round(report.Chance, Decimals),
            Round(report.PValue),
            report.Trust,
            report.Confusion,
            report.Advice,
            report.HeldOut,
            report.CarriedBy
        )
        {
            Axes = AxesMessage.Of(report.Axes?.Rounded(Decimals)),
            Checkin = CheckInMessage.Of(report.Checkin?.Rounded(Decimals)),
        };

    private static double? Round(double? figure) => figure is { } value ? Math.Round(value, Decimals) : null;
}
