namespace EdgeEmo.Daemon.Contract;

/// <summary>What cancel did.</summary>
/// <param name="Cancelled">False when nothing was running.</param>
internal sealed record CancelReply(bool Cancelled);
