namespace EdgeEmo.Storage.Studies;

/// <summary>What a study holds of one subject.</summary>
/// <param name="Recordings">Oldest first.</param>
public sealed record SubjectTally(string Subject, IReadOnlyList<StoredRecording> Recordings)
{
    /// <summary>False while some of their states are still unread. The shares are null until then.</summary>
    public bool IsComplete { get; init; }

    /// <summary>Of the seconds outside calibrations, those whose signal was not too poor. Null with none.</summary>
    public double? UsableShare { get; init; }

    /// <summary>The same, of their newest recording that has such seconds.</summary>
    public double? LatestUsableShare { get; init; }

    public int QuestionsAsked { get; init; }

    public int QuestionsAnswered { get; init; }

    /// <summary>Those that gave their states, the latest last.</summary>
    public IReadOnlyList<string> Profiles { get; init; } = [];

    /// <summary>Some of their trials went into a profile, as answers to questions never do.</summary>
    public bool HasTrainedProfile { get; init; }
}
