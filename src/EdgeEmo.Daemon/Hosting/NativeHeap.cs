using System.Runtime.InteropServices;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>The C library's heap, from which gzip takes a third of a megabyte for each file.</summary>
internal static class NativeHeap
{
    private const int MapThresholdOption = -3;
    private const int DefaultThresholdBytes = 128 * 1024;

    /// <summary>
    /// glibc returns a large block to the system when it is freed, but then raises its idea of large. Later blocks stay
    /// in each thread's arena, which came to 5 MiB for one load of the page. Setting the threshold holds it still.
    /// </summary>
    public static void AlwaysReturnLargeBlocks()
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                _ = SetOption(MapThresholdOption, DefaultThresholdBytes);
            }
        }
        catch (EntryPointNotFoundException)
        {
            // Not glibc.
        }
    }

    [DllImport("libc", EntryPoint = "mallopt")]
    private static extern int SetOption(int option, int value);
}
