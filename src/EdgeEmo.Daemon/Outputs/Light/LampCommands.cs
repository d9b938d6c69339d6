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
/// <param name="Segment">An object sets every selected segment, where an array of one would set the first.</param>
internal sealed record WledCommand(
    [property: JsonPropertyName("on")] bool IsOn,
    [property: JsonPropertyName("bri")] int? Brightness,
    [property: JsonPropertyName("tt")] int FadeTenths,
    [property: JsonPropertyName("seg")] WledSegment? Segment
)
{
    public const int FullBrightness = 255;
}

/// <param name="Colors">Each as red, green and blue. The first is the segment's main colour.</param>
/// <param name="Effect">0 is a solid colour. Most other effects would hide the colour.</param>
internal sealed record WledSegment(
    [property: JsonPropertyName("col")] int[][] Colors,
    [property: JsonPropertyName("fx")] int Effect = 0
);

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
