using System.Runtime.InteropServices;
using System.Text;

namespace EdgeEmo.Daemon.Checks;

/// <summary>The few calls that .NET has no wrapper for. Their structures are the same on amd64 and arm64.</summary>
internal static class Libc
{
    /// <summary>Room for either of the kernel's structures that are used here.</summary>
    private const int StructureBytes = 256;

    public static bool CanWrite(string path)
    {
        const int WriteAccess = 2;
        return Access(CString(path), WriteAccess) == 0;
    }

    public static uint? GroupOf(string path)
    {
        const int FromCurrentFolder = -100;
        const int WantGroup = 0x10;
        const int GroupOffset = 24;
        var status = new byte[StructureBytes];
        var result = Statx(FromCurrentFolder, CString(path), flags: 0, WantGroup, status);
        return result == 0 ? BitConverter.ToUInt32(status, GroupOffset) : null;
    }

    /// <summary>
    /// Whether a time daemon has lately bounded the clock's error, which is also what <c>timedatectl</c> goes by.
    /// Null where a sandbox forbids the question. A request of zeros changes nothing.
    /// </summary>
    public static bool? IsClockSynchronised()
    {
        const int MaxErrorOffset = 24;
        const long UnboundedMicroseconds = 16_000_000;
        var status = new byte[StructureBytes];
        if (!OperatingSystem.IsLinux() || AdjustTime(status) < 0)
        {
            return null;
        }

        // A kernel that only imitates Linux may leave the bound at zero, and then its flag decides.
        const int FlagsOffset = 40;
        const int Unsynchronised = 0x40;
        var maxError = BitConverter.ToInt64(status, MaxErrorOffset);
        var isFlagged = (BitConverter.ToInt32(status, FlagsOffset) & Unsynchronised) != 0;
        return maxError < UnboundedMicroseconds && (maxError > 0 || !isFlagged);
    }

    /// <summary>Unlike .NET's own monotonic clock, it also counts the time asleep.</summary>
    public static TimeSpan Uptime()
    {
        const int BootClock = 7;
        return OperatingSystem.IsLinux() && ReadClock(BootClock, out var time) == 0
            ? TimeSpan.FromSeconds(time.Seconds) + TimeSpan.FromTicks(time.Nanoseconds / TimeSpan.NanosecondsPerTick)
            : TimeSpan.FromMilliseconds(Environment.TickCount64);
    }

    /// <summary>
    /// Gives up root for good, in every thread. The user comes last, as only root may set the groups.
    /// </summary>
    public static bool TryBecome(string user, uint userId, uint groupId) =>
        InitGroups(CString(user), groupId) == 0 && SetGroup(groupId) == 0 && SetUser(userId) == 0;

    public static void SetGroupOf(FileStream file, uint groupId)
    {
        const uint SameUser = uint.MaxValue;
        if (ChangeOwner((int)file.SafeFileHandle.DangerousGetHandle(), SameUser, groupId) != 0)
        {
            throw new IOException($"{Marshal.GetLastPInvokeErrorMessage()} : '{file.Name}'");
        }
    }

    private static byte[] CString(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc", EntryPoint = "access")]
    private static extern int Access(byte[] path, int mode);

    [DllImport("libc", EntryPoint = "fchown", SetLastError = true)]
    private static extern int ChangeOwner(int descriptor, uint user, uint group);

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, int wanted, [Out] byte[] status);

    [DllImport("libc", EntryPoint = "adjtimex")]
    private static extern int AdjustTime([In, Out] byte[] request);

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, out KernelTime time);

    [DllImport("libc", EntryPoint = "initgroups")]
    private static extern int InitGroups(byte[] user, uint group);

    [DllImport("libc", EntryPoint = "setgid")]
    private static extern int SetGroup(uint group);

    [DllImport("libc", EntryPoint = "setuid")]
    private static extern int SetUser(uint user);

    private readonly record struct KernelTime(long Seconds, long Nanoseconds);
}
