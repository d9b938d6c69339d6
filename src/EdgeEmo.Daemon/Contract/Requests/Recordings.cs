using EdgeEmo.Daemon.Fields;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Contract;

/// <summary>With no field the recordings are only listed.</summary>
internal sealed record RecordingsRequest : IRequest<RecordingsRequest>
{
    /// <summary>Delete the recording of this name.</summary>
    public string? Delete { get; init; }

    /// <summary>Delete every recording.</summary>
    public bool? DeleteAll { get; init; }

    public static RecordingsRequest Read(FieldReader fields) =>
        new() { Delete = fields.Text("delete")?.Trim(), DeleteAll = fields.Flag("delete_all") };
}

/// <summary>What the study's folder holds now.</summary>
/// <param name="Recordings">The newest 200, newest first.</param>
/// <param name="Count">How many there are in all.</param>
/// <param name="Bytes">Their size together.</param>
/// <param name="FreeBytes">The room that is left on their disk.</param>
/// <param name="Trials">The name of the trial table. Null while there is none.</param>
internal sealed record RecordingsReply(
    IReadOnlyList<ListedRecording> Recordings,
    int Count,
    long Bytes,
    long FreeBytes,
    string? Trials
);

/// <summary>One stored recording.</summary>
/// <param name="Name">What delete takes.</param>
/// <param name="Seconds">Its length.</param>
/// <param name="Bytes">The size of its files together.</param>
/// <param name="Open">It is still being written.</param>
/// <param name="Files">What /recordings/ serves of it.</param>
/// <param name="Start">The best time that is known for its first sample, in UTC. That in its name may be wrong.</param>
/// <param name="TimeSource">Where that time came from. Only phone and synchronised can be relied on.</param>
internal sealed record ListedRecording(
    string Name,
    long Seconds,
    long Bytes,
    bool Open,
    IReadOnlyList<string> Files,
    string Start,
    TimeSource TimeSource
)
{
    /// <summary>Whose it is. Null for one that was made under no name.</summary>
    public string? Subject { get; init; }
}
