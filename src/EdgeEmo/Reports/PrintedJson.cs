using System.Text;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Reports;

/// <summary>What the commands print for <c>--json</c>, apart from what the daemon's contract has already.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Serialization,
    Converters = [typeof(EnumWord<Outcome>)]
)]
[JsonSerializable(typeof(AnalysisOutput))]
[JsonSerializable(typeof(DoctorOutput))]
[JsonSerializable(typeof(EvaluationOutput))]
[JsonSerializable(typeof(EvaluationOutput[]))]
[JsonSerializable(typeof(InspectOutput))]
internal sealed partial class PrintedJson : JsonSerializerContext
{
    public static string Of<T>(T output)
        where T : class => Encoding.UTF8.GetString(Utf8Of(output));

    public static byte[] Utf8Of<T>(T output)
        where T : class => Wire.Bytes(output, (JsonTypeInfo<T>)Default.GetTypeInfo(typeof(T))!);
}
