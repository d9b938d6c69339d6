namespace EdgeEmo.Daemon.Contract;

internal enum Press
{
    Short,
    Long,
    Double,
}

/// <summary>A press of the device's own button.</summary>
/// <param name="Press">How it was pressed.</param>
/// <param name="Action">The action that it asked for.</param>
/// <param name="Error">Why that was refused, if it was.</param>
internal sealed record ButtonMessage(Press Press, string Action, string? Error);
