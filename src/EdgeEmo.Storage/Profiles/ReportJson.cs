using System.Text.Json;
using EdgeEmo.Core.Evaluation;

namespace EdgeEmo.Storage.Profiles;

/// <summary>A calibration report as the command line and MQTT show it.</summary>
public static class ReportJson
{
    /// <summary>Writes one object, with null for a figure that there is not. Only ratings give <c>axes</c>.</summary>
    public static void Write(Utf8JsonWriter writer, CalibrationReport report)
    {
        var rounded = report with
        {
            BalancedAccuracy = Round(report.BalancedAccuracy),
            Chance = Math.Round(report.Chance, 4),
            PValue = Round(report.PValue),
            Axes = report.Axes?.Rounded(4),
            Checkin = report.Checkin?.Rounded(4),
        };
        JsonSerializer.Serialize(writer, rounded, ProfileJson.Default.CalibrationReport);
    }

    private static double? Round(double? figure) => figure is { } value ? Math.Round(value, 4) : null;
}
