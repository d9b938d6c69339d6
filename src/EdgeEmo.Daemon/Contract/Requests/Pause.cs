namespace EdgeEmo.Daemon.Contract;

/// <summary>What pause or resume did.</summary>
/// <param name="Paused">Whether the daemon is paused now.</param>
internal sealed record PauseReply(bool Paused);
