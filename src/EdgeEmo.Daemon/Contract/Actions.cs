namespace EdgeEmo.Daemon.Contract;

/// <summary>Every action that MQTT, the page, the button and the command line can ask for.</summary>
internal static class Actions
{
    /// <summary>Starts a guided calibration. Its progress follows on the calibration topic.</summary>
    public static DaemonAction<CalibrateRequest, CalibrateReply> Calibrate { get; } = new("calibrate");

    /// <summary>Tests the profile on one short round, and adds that round. It runs like a calibration.</summary>
    public static DaemonAction<CheckInRequest, CalibrateReply> CheckIn { get; } = new("checkin");

    /// <summary>Adapts the profile to a headset that was put on again.</summary>
    public static DaemonAction<RecentreRequest, RecentreReply> Recentre { get; } = new("recentre");

    /// <summary>Adds a trial from the last five minutes to the active profile.</summary>
    public static DaemonAction<LabelRequest, LabelReply> Label { get; } = new("label");

    /// <summary>Rates the last trial.</summary>
    public static DaemonAction<RateRequest, RateReply> Rate { get; } = new("rate");

    /// <summary>Lists the active profile's trials, or drops some.</summary>
    public static DaemonAction<TrialsRequest, TrialsReply> Trials { get; } = new("trials");

    /// <summary>Trains again from the active profile's trials.</summary>
    public static DaemonAction<TrainRequest, ReportMessage> Train { get; } = new("train");

    /// <summary>Ends a calibration or a training, and leaves the profile as it was.</summary>
    public static DaemonAction<EmptyRequest, CancelReply> Cancel { get; } = new("cancel");

    /// <summary>Says who has the headset on, or renames a wearer.</summary>
    public static DaemonAction<WearerRequest, StatusMessage> Wearer { get; } = new("wearer");

    /// <summary>Lists, chooses, deletes or rolls back profiles.</summary>
    public static DaemonAction<ProfileRequest, StatusMessage> Profile { get; } =
        new("profile") { Advice = { ["rename"] = "The action 'wearer' renames a wearer and their profile." } };

    /// <summary>Stops classifying, keeping and recording EEG, also over a restart.</summary>
    public static DaemonAction<EmptyRequest, PauseReply> Pause { get; } = new("pause");

    /// <summary>Ends a pause.</summary>
    public static DaemonAction<EmptyRequest, PauseReply> Resume { get; } = new("resume");

    /// <summary>Tells Home Assistant of the device again, or takes the device away.</summary>
    public static DaemonAction<DiscoveryRequest, DiscoveryReply> Discovery { get; } = new("discovery");

    /// <summary>Starts or stops recording.</summary>
    public static DaemonAction<RecordRequest, RecordingMessage> Record { get; } = new("record");

    /// <summary>Puts a marker into the recording.</summary>
    public static DaemonAction<MarkRequest, MarkReply> Mark { get; } = new("mark");

    /// <summary>Answers or skips the open question.</summary>
    public static DaemonAction<AnswerRequest, AnswerReply> Answer { get; } = new("answer");

    /// <summary>Gives the sender's time to a device whose own clock is not synchronised, for this boot.</summary>
    public static DaemonAction<ClockRequest, ClockReply> Clock { get; } = new("clock");

    /// <summary>Lists or deletes recordings.</summary>
    public static DaemonAction<RecordingsRequest, RecordingsReply> Recordings { get; } = new("recordings");

    /// <summary>Lists a study's participants, adds one with their consent, or withdraws one wholly.</summary>
    public static DaemonAction<ParticipantsRequest, ParticipantsReply> Participants { get; } = new("participants");

    /// <summary>Lists, changes, resets or tries settings. Only over HTTP, and only with the page's token.</summary>
    public static DaemonAction<SettingsRequest, SettingsReply> Settings { get; } = new("settings");
}
