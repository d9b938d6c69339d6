namespace EdgeEmo.Daemon;

internal static class Garbage
{
    /// <summary>
    /// Returns dead objects' memory to the system. Call it after a burst of work: a daemon that hardly allocates would
    /// otherwise hold that memory for days.
    /// </summary>
    public static void GiveBack() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
