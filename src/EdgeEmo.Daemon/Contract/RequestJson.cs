using System.Text.Json.Serialization;

namespace EdgeEmo.Daemon.Contract;

/// <summary>All that the daemon can be asked. A field that has no value is left out.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    GenerationMode = JsonSourceGenerationMode.Serialization
)]
[JsonSerializable(typeof(AnswerRequest))]
[JsonSerializable(typeof(CalibrateRequest))]
[JsonSerializable(typeof(CheckInRequest))]
[JsonSerializable(typeof(ClockRequest))]
[JsonSerializable(typeof(DiscoveryRequest))]
[JsonSerializable(typeof(EmptyRequest))]
[JsonSerializable(typeof(LabelRequest))]
[JsonSerializable(typeof(MarkRequest))]
[JsonSerializable(typeof(ParticipantsRequest))]
[JsonSerializable(typeof(ProfileRequest))]
[JsonSerializable(typeof(RateRequest))]
[JsonSerializable(typeof(RecentreRequest))]
[JsonSerializable(typeof(RecordingsRequest))]
[JsonSerializable(typeof(RecordRequest))]
[JsonSerializable(typeof(SettingsRequest))]
[JsonSerializable(typeof(TrainRequest))]
[JsonSerializable(typeof(TrialsRequest))]
[JsonSerializable(typeof(WearerRequest))]
internal sealed partial class RequestJson : JsonSerializerContext;
