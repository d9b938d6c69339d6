namespace EdgeEmo.Daemon.Contract;

internal enum CopyPhase
{
    Off,
    Waiting,
    Copying,
    Done,
    Failed,
    Refused,
}

/// <summary>How the copies of the recordings stand.</summary>
/// <param name="Stick">Of the stick that is plugged in, or else of the last one that had the key.</param>
/// <param name="Remote">Of the latest try to reach the remote.</param>
/// <param name="Plugged">A stick is plugged in. It may be pulled unless its phase is copying.</param>
internal sealed record CopiesMessage(CopyStatus Stick, CopyStatus Remote, bool Plugged);

/// <summary>One way of copying.</summary>
/// <param name="Phase">Waiting until the first try since the machine started. Only a stick is ever refused.</param>
/// <param name="Message">What was copied, or what is wrong and what to do.</param>
internal sealed record CopyStatus(CopyPhase Phase, string? Message);
