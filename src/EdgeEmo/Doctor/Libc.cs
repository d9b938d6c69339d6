using System.Runtime.InteropServices;
using System.Text;

namespace EdgeEmo.Doctor;

/// <summary>The few calls that .NET has no wrapper for. Their structures are the same on amd64 and arm64.</summary>
internal static class Libc
{
    public const int Write = 2;

    public static byte[] Text(string text) => Encoding.UTF8.GetBytes(text + '\0');

    public static uint? GroupOf(string path)
    {
        const int CurrentFolder = -100,
            WantGroup = 0x10,
            GroupOffset = 24;
        var status = new byte[256];
        return Statx(CurrentFolder, Text(path), 0, WantGroup, status) == 0
            ? BitConverter.ToUInt32(status, GroupOffset)
            : null;
    }

    /// <summary>The kernel's own flag, which every time daemon sets. A request of zeros changes nothing.</summary>
    public static bool IsClockSynchronised()
    {
        const int Unsynchronised = 5;
        return OperatingSystem.IsLinux() && AdjustTime(new byte[256]) is >= 0 and not Unsynchronised;
    }

    /// <summary>Gives up root for good, in every thread.</summary>
    public static bool TryBecome(string user, uint userId, uint groupId) =>
        InitGroups(Text(user), groupId) == 0 && SetGroup(groupId) == 0 && SetUser(userId) == 0;

    [DllImport("libc", EntryPoint = "access")]
    public static extern int Access(byte[] path, int mode);

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, int wanted, [Out] byte[] status);

    [DllImport("libc", EntryPoint = "adjtimex")]
    private static extern int AdjustTime([In, Out] byte[] request);

    [DllImport("libc", EntryPoint = "initgroups")]
    private static extern int InitGroups(byte[] user, uint group);

    [DllImport("libc", EntryPoint = "setgid")]
    private static extern int SetGroup(uint group);

    [DllImport("libc", EntryPoint = "setuid")]
    private static extern int SetUser(uint user);
}
