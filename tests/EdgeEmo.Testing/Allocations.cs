namespace EdgeEmo.Testing;

public static class Allocations
{
    /// <summary>
    /// The bytes that every thread of the process allocates during one call of <paramref name="work"/>, once warm.
    /// The test runner allocates at odd moments, so this is the least of several calls.
    /// Work that allocates does so in each.
    /// </summary>
    public static long OnEveryThread(Action work)
    {
        work();
        var leastBytes = long.MaxValue;
        for (var attempt = 0; attempt < 20 && leastBytes > 0; attempt++)
        {
            var before = GC.GetTotalAllocatedBytes(precise: true);
            work();
            leastBytes = Math.Min(leastBytes, GC.GetTotalAllocatedBytes(precise: true) - before);
        }

        return leastBytes;
    }
}
