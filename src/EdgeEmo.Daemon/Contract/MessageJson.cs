using System.Text.Json.Serialization;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Readings;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Contract;

/// <summary>All that the daemon sends. Every key is always written, as null when it has no value.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Serialization,
    Converters = [
        typeof(EnumWord<CalibrationPhase>),
        typeof(EnumWord<CopyPhase>),
        typeof(EnumWord<EvokingTask>),
        typeof(EnumWord<EyeState>),
        typeof(EnumWord<Press>),
        typeof(EnumWord<ProfileMatch>),
        typeof(EnumWord<Reason>),
        typeof(EnumWord<RecordingPhase>),
        typeof(EnumWord<RecordingStart>),
        typeof(EnumWord<ResponseStatus>),
        typeof(EnumWord<Split>),
        typeof(EnumWord<SettingSource>),
        typeof(EnumWord<TimeSource>),
        typeof(EnumWord<Trust>),
        typeof(EnumWord<Contact>),
        typeof(EnumWord<WifiPhase>),
    ]
)]
// Topics.
[JsonSerializable(typeof(ButtonMessage))]
[JsonSerializable(typeof(CalibrationMessage))]
[JsonSerializable(typeof(CopiesMessage))]
[JsonSerializable(typeof(HeadsetMessage))]
[JsonSerializable(typeof(HealthMessage))]
[JsonSerializable(typeof(QuestionMessage))]
[JsonSerializable(typeof(RecordingMessage))]
[JsonSerializable(typeof(StateMessage))]
[JsonSerializable(typeof(StatusMessage))]
[JsonSerializable(typeof(SignalsMessage))]
[JsonSerializable(typeof(SummaryMessage))]
// Replies.
[JsonSerializable(typeof(Response))]
[JsonSerializable(typeof(AnswerReply))]
[JsonSerializable(typeof(CalibrateReply))]
[JsonSerializable(typeof(CancelReply))]
[JsonSerializable(typeof(ClockReply))]
[JsonSerializable(typeof(DiscoveryReply))]
[JsonSerializable(typeof(LabelReply))]
[JsonSerializable(typeof(MarkReply))]
[JsonSerializable(typeof(ParticipantsReply))]
[JsonSerializable(typeof(PauseReply))]
[JsonSerializable(typeof(RateReply))]
[JsonSerializable(typeof(RecentreReply))]
[JsonSerializable(typeof(RecordingsReply))]
[JsonSerializable(typeof(SettingsReply))]
[JsonSerializable(typeof(TrialsReply))]
// The page's own routes.
[JsonSerializable(typeof(IReadOnlyList<EmotionRun>))]
[JsonSerializable(typeof(IReadOnlyList<MediaFile>))]
[JsonSerializable(typeof(PageSetup))]
[JsonSerializable(typeof(SignalFrame))]
[JsonSerializable(typeof(WifiStatus))]
internal sealed partial class MessageJson : JsonSerializerContext;
