using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>The lamps' own formats, which are no part of EdgeEmo's contract. A null field is left out.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    GenerationMode = JsonSourceGenerationMode.Serialization
)]
[JsonSerializable(typeof(WledCommand))]
[JsonSerializable(typeof(ZigbeeCommand))]
internal sealed partial class LampCommands : JsonSerializerContext;

/// <param name="FadeTenths">In tenths of a second.</param>
internal sealed record WledCommand(
    [property: JsonPropertyName("on")] bool IsOn,
    [property: JsonPropertyName("bri")] int? Brightness,
    [property: JsonPropertyName("tt")] int FadeTenths,
    [property: JsonPropertyName("seg")] WledSegment[]? Segments
)
{
    public const int FullBrightness = 255;
}

/// <param name="Colors">Each as red, green and blue. The first is the segment's main colour.</param>
internal sealed record WledSegment([property: JsonPropertyName("col")] int[][] Colors);

/// <param name="State"><c>ON</c> or <c>OFF</c>.</param>
internal sealed record ZigbeeCommand(
    string State,
    int? Brightness,
    ZigbeeColor? Color,
    [property: JsonPropertyName("transition")] double FadeSeconds
)
{
    public const int FullBrightness = 254;
}

internal sealed record ZigbeeColor(string Hex);
