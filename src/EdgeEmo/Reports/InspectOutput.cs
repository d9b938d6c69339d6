using System.Text.Json.Serialization;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Reports;

/// <summary>What <c>inspect --json</c> prints.</summary>
internal sealed record InspectOutput(
    string Format,
    double? RateHz,
    double Seconds,
    double LostSeconds,
    IReadOnlyList<InspectedChannel> Channels,
    IReadOnlyList<InspectedMarker> Markers,
    IReadOnlyList<string> Warnings
)
{
    private const int TimeDecimals = 7;
    private const int MicrovoltDecimals = 4;

    public static InspectOutput Of(RecordingSummary summary) =>
        new(
            summary.Layout,
            Round(summary.RateHz, TimeDecimals),
            Math.Round(summary.Seconds, TimeDecimals),
            Math.Round(summary.LostSeconds, TimeDecimals),
            [.. summary.Channels.Select(Describe)],
            [.. summary.Markers.Select(Describe)],
            summary.Warnings
        );

    private static InspectedChannel Describe(ChannelSummary channel) =>
        new(
            channel.Name,
            Round(channel.MeanMicrovolts, MicrovoltDecimals),
            Round(channel.StdMicrovolts, MicrovoltDecimals)
        );

    private static InspectedMarker Describe(Marker marker) =>
        new(Math.Round(marker.AtSeconds, TimeDecimals), Round(marker.DurationSeconds, TimeDecimals), marker.Text);

    private static double? Round(double? value, int decimals) =>
        value is { } number ? Math.Round(number, decimals) : null;
}

internal sealed record InspectedChannel(
    string Name,
    [property: JsonPropertyName("mean_uv")] double? MeanMicrovolts,
    [property: JsonPropertyName("std_uv")] double? StdMicrovolts
);

/// <param name="Seconds">Left out for a marker that has no length.</param>
internal sealed record InspectedMarker(
    double T,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Seconds,
    string Text
);
