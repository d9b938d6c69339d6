using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>What requests have set.</summary>
/// <param name="Summary">Of the wearer's profile. Null until that has a trial.</param>
internal sealed record DaemonStatus(
    bool IsPaused,
    Wearer Wearer,
    IReadOnlyList<string> Profiles,
    ProfileSummary? Summary
)
{
    /// <summary>The active profile's name as the topics give it, where it is always text: empty for a guest.</summary>
    public string Profile => Wearer.Profile ?? "";

    /// <summary>The id of the present <see cref="Sitting"/>. Null until the first has begun.</summary>
    public int? SittingId { get; init; }

    public bool IsCheckInDue =>
        Summary is { Model: not null } trained && SittingId is not null && trained.LastGuidedSession != SittingId;

    /// <summary>For a request that needs EEG.</summary>
    public void RefuseIfPaused()
    {
        if (IsPaused)
        {
            throw new InputException("The daemon is paused and keeps no EEG. Resume first.");
        }
    }

    public StatusMessage ToMessage() =>
        new(
            IsPaused,
            Profile,
            Profiles,
            Method: Summary?.Model?.Method,
            Labels: Summary?.Model?.Labels ?? [],
            Trust: Summary?.Model?.Trust ?? Trust.Uncalibrated,
            Trials: Summary?.TrialCount ?? 0,
            Report: Summary?.Report is { } report ? ReportMessage.Of(report) : null,
            Wearer.Name,
            Wearer.IsGuess,
            IsCheckInDue
        );
}
