namespace EdgeEmo.Daemon.Pipeline;

/// <summary>The timeout of a thread's wait, on the daemon's clock.</summary>
internal sealed class Alarm(TimeSpan timeout, TimeProvider clock) : CancellationTokenSource(timeout, clock)
{
    /// <summary>Blocks until the signal is set, or the timeout has passed on the clock.</summary>
    public static void Wait(WaitHandle signal, TimeSpan timeout, TimeProvider clock)
    {
        // The kernel can time the system's clock itself, which allocates nothing and wakes no other thread.
        if (clock == TimeProvider.System)
        {
            signal.WaitOne(timeout);
            return;
        }

        using var alarm = new Alarm(timeout, clock);
        WaitHandle.WaitAny([signal, alarm.Token.WaitHandle]);
    }
}
