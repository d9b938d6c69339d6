namespace EdgeEmo.Daemon.Contract;

/// <summary>
/// Every topic under <c>edgeemo/&lt;device&gt;/</c>, apart from the requests and responses of <see cref="Actions"/>.
/// </summary>
internal static class Topics
{
    public const string Root = "edgeemo";

    /// <summary>Plain text, retained: <see cref="Online"/>, or <see cref="Offline"/>, which is also the will.</summary>
    public const string Availability = "availability";

    public const string Online = "online";
    public const string Offline = "offline";

    /// <summary>Plain text: the steady emotion, or <c>unknown</c>.</summary>
    public const string Emotion = "emotion";

    /// <summary>Plain text that the daemon listens to: <c>ON</c> pauses and <c>OFF</c> resumes.</summary>
    public const string SetPaused = "set/paused";

    public static Topic<StateMessage> State { get; } = new("state", Delivery.Fresh);

    public static Topic<SignalsMessage> Signals { get; } = new("signals", Delivery.Fresh);

    public static Topic<StatusMessage> Status { get; } = new("status", Delivery.Retained);

    public static Topic<HeadsetMessage> Headset { get; } = new("headset", Delivery.Retained);

    public static Topic<CalibrationMessage> Calibration { get; } = new("calibration", Delivery.Retained);

    public static Topic<HealthMessage> Health { get; } = new("health", Delivery.Retained);

    public static Topic<RecordingMessage> Recording { get; } = new("recording", Delivery.Retained);

    public static Topic<QuestionMessage> Question { get; } = new("question", Delivery.Retained);

    public static Topic<CopiesMessage> Copies { get; } = new("copies", Delivery.Retained);

    public static Topic<SummaryMessage> Summary { get; } = new("summary", Delivery.Fresh);

    public static Topic<ButtonMessage> Button { get; } = new("button", Delivery.Event);

    /// <summary>Those that the page's <c>/events</c> passes on.</summary>
    public static IReadOnlyList<Topic> OnThePage { get; } =
    [State, Signals, Status, Headset, Calibration, Health, Recording, Question, Copies];

    public static string PrefixOf(string device) => $"{Root}/{device}/";

    public static string RequestOf(string action) => $"request/{action}";

    public static string ResponseOf(string action) => $"response/{action}";
}
