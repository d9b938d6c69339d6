using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Storage.Studies;

public enum QuestionOutcome
{
    Answered,

    /// <summary>The wearer declined.</summary>
    Skipped,

    /// <summary>The whole time to answer went by.</summary>
    Missed,

    /// <summary>It ended before its time, through no choice of the wearer's.</summary>
    Withdrawn,
}

/// <summary>Why a question was withdrawn.</summary>
public enum WithdrawalCause
{
    /// <summary>It was open when the table was last written: it still is, or the daemon died meanwhile.</summary>
    Unfinished,

    Paused,

    /// <summary>The recording or the daemon was stopped.</summary>
    Stopped,

    /// <summary>Somebody else took over the headset.</summary>
    Wearer,
}

/// <summary>A question that was asked, whatever became of it.</summary>
/// <param name="Id">As in the annotation <c>question/3</c>.</param>
/// <param name="StartSeconds">Where the EEG that it asks about begins in its recording.</param>
/// <param name="AskedSeconds">Where it was asked, which is where that EEG ends.</param>
public sealed record StudyQuestion(
    int Id,
    string? Subject,
    long StartSeconds,
    long AskedSeconds,
    QuestionOutcome Outcome
)
{
    /// <summary>Only for a withdrawn question.</summary>
    public WithdrawalCause? Cause { get; init; }

    /// <summary>From the question until it was answered or skipped.</summary>
    public double? DelaySeconds { get; init; }

    public bool WasReminded { get; init; }

    public string? Label { get; init; }

    public Rating? Rating { get; init; }
}
