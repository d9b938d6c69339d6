namespace EdgeEmo.Daemon.Pipeline;

/// <summary>Timeouts for the pipeline's own threads. A timer would allocate, and wake a second thread.</summary>
internal static class ThreadWaits
{
    /// <summary>Blocks until the signal is set or the time is up.</summary>
    public static void Wait(this TimeProvider clock, WaitHandle signal, TimeSpan timeout)
    {
        if (clock is ISteppedClock stepped)
        {
            stepped.Block(signal, timeout);
        }
        else
        {
            signal.WaitOne(timeout);
        }
    }
}

/// <summary>A clock that does not run by itself, so the kernel cannot time a wait for it.</summary>
internal interface ISteppedClock
{
    void Block(WaitHandle signal, TimeSpan timeout);
}
