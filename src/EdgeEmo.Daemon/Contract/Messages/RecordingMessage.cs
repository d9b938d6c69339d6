namespace EdgeEmo.Daemon.Contract;

internal enum RecordingPhase
{
    Off,
    Waiting,
    Recording,
    Paused,
    DiskFull,
    Failed,
}

internal enum RecordingStart
{
    Command,
    Boot,
    Worn,
}

/// <summary>What the recorder is doing.</summary>
/// <param name="On">Recording was asked for, though it may be waiting or paused.</param>
/// <param name="Phase">Only while this is recording is EEG being written.</param>
/// <param name="File">The open file's name.</param>
/// <param name="FromT">The last second before the open file.</param>
/// <param name="Subject">Who is being recorded.</param>
/// <param name="Start">What starts a recording, as the configuration says.</param>
/// <param name="Message">When the disk is full or has failed: what to do about it.</param>
/// <param name="Asks">Whether the wearer is asked questions while this is recording.</param>
internal sealed record RecordingMessage(
    bool On,
    RecordingPhase Phase,
    string? File,
    long? FromT,
    string? Subject,
    RecordingStart Start,
    string? Message,
    bool Asks
);
