using System.Text.Json;
using System.Text.Json.Serialization;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>
/// The JSON files of a BIDS folder. The standard's keys are the records' own names unless they say otherwise.
/// </summary>
[JsonSerializable(typeof(DatasetDescription))]
[JsonSerializable(typeof(EegSidecar))]
[JsonSerializable(typeof(OrderedDictionary<string, ColumnDescription>), TypeInfoPropertyName = "Columns")]
internal sealed partial class BidsJson : JsonSerializerContext;

/// <summary><c>dataset_description.json</c>.</summary>
internal sealed record DatasetDescription(
    string Name,
    [property: JsonPropertyName("BIDSVersion")] string BidsVersion,
    string DatasetType,
    IReadOnlyList<GeneratingProgram> GeneratedBy
);

internal sealed record GeneratingProgram(string Name, string? Version);

/// <summary>What one column of a table means.</summary>
internal sealed record ColumnDescription(string Description);

/// <summary>A run's <c>_eeg.json</c>. Frequencies are in hertz, and the duration is in seconds.</summary>
internal sealed record EegSidecar(
    string TaskName,
    double SamplingFrequency,
    [property: JsonPropertyName("EEGReference")] string Reference,
    [property: JsonConverter(typeof(NumberOrAbsentConverter))] int? PowerLineFrequency,
    string SoftwareFilters,
    [property: JsonPropertyName("EEGChannelCount")] int EegChannelCount,
    int MiscChannelCount,
    [property: JsonPropertyName("EEGPlacementScheme")] string PlacementScheme,
    double RecordingDuration,
    string RecordingType
);

/// <summary>BIDS writes "n/a", not null, for a number that is not known.</summary>
internal sealed class NumberOrAbsentConverter : JsonConverter<int?>
{
    public override bool HandleNull => true;

    public override int? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number ? reader.GetInt32() : null;

    public override void Write(Utf8JsonWriter writer, int? value, JsonSerializerOptions options)
    {
        if (value is { } number)
        {
            writer.WriteNumberValue(number);
        }
        else
        {
            writer.WriteStringValue(BidsFiles.Absent);
        }
    }
}
