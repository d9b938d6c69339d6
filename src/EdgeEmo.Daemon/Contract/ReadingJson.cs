using System.Text.Json.Serialization;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Contract;

/// <summary>
/// What the command line, or another daemon, reads of all that a daemon sends. Reading takes far more code than
/// writing, so only these have it.
/// </summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [
        typeof(EnumWord<CalibrationPhase>),
        typeof(EnumWord<EvokingTask>),
        typeof(EnumWord<Contact>),
        typeof(EnumWord<ProfileMatch>),
        typeof(EnumWord<Reason>),
        typeof(EnumWord<ResponseStatus>),
        typeof(EnumWord<Split>),
        typeof(EnumWord<TimeSource>),
        typeof(EnumWord<Trust>),
    ]
)]
[JsonSerializable(typeof(CalibrationMessage))]
[JsonSerializable(typeof(HeadsetMessage))]
[JsonSerializable(typeof(HealthMessage))]
[JsonSerializable(typeof(StateMessage))]
[JsonSerializable(typeof(Response))]
[JsonSerializable(typeof(CalibrateReply))]
[JsonSerializable(typeof(CancelReply))]
[JsonSerializable(typeof(RateReply))]
internal sealed partial class ReadingJson : JsonSerializerContext;
