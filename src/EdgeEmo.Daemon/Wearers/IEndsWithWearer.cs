namespace EdgeEmo.Daemon.Wearers;

/// <summary>A part that holds something of the wearer's, which must not pass to the next one.</summary>
internal interface IEndsWithWearer
{
    /// <summary>
    /// Does at once whatever the next request must find done. The change is answered once the task has completed.
    /// </summary>
    Task FollowAsync(WearerChange change);
}

/// <param name="MayBeAnotherPerson">False where the same person only got a name, or their own profile.</param>
internal sealed record WearerChange(Wearer Before, Wearer After, bool MayBeAnotherPerson)
{
    /// <summary>A profile that is being deleted or renamed, whose name must no longer be shown.</summary>
    public string? GoneProfile { get; init; }
}
