using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Config;

/// <summary>
/// A part that has to act when the page changes the settings. Parts let go in the order of a stop, then each
/// <see cref="Live{T}"/> is replaced, and they resume in the order of a start. Changes come one at a time.
/// </summary>
internal interface IFollowsSettings
{
    /// <summary>Before anything is stored. It may refuse a change that would do harm just now.</summary>
    Task CheckAsync(CheckedSettings next) => Task.CompletedTask;

    /// <summary>Switches off or closes whatever the next settings remove or change.</summary>
    Task ReleaseAsync(CheckedSettings next) => Task.CompletedTask;

    Task ResumeAsync();
}

/// <summary>A part that can try settings out before they are stored.</summary>
internal interface ITriesSettings
{
    /// <summary>Null for a name that is not this part's. Everything is as before when it ends.</summary>
    Task<TryOutcome>? TryOut(string name, CheckedSettings candidate, CancellationToken stop);
}
