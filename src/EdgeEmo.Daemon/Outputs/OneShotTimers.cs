namespace EdgeEmo.Daemon.Outputs;

/// <summary>Timers that fire once each time they are set, so that an idle output never wakes the processor.</summary>
internal static class OneShotTimers
{
    /// <summary>It does nothing until <see cref="FireAfter"/> is called.</summary>
    public static ITimer CreateIdleTimer(this TimeProvider clock, Action fire) =>
        clock.CreateTimer(_ => fire(), state: null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    /// <summary>Replaces any earlier wait. Null makes the timer idle.</summary>
    public static void FireAfter(this ITimer timer, TimeSpan? wait) =>
        timer.Change(wait ?? Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
}
