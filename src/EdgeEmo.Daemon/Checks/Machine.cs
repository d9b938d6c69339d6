using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace EdgeEmo.Daemon.Checks;

/// <summary>What the checks ask of the operating system. Tests put a folder in place of its root.</summary>
internal sealed record Machine(string Root = "/")
{
    public Func<string, bool> CanLoad { get; init; } = library => NativeLibrary.TryLoad(library, out _);

    public Func<string, bool> CanWrite { get; init; } = path => !OperatingSystem.IsLinux() || Libc.CanWrite(path);

    public Func<string, long> FreeBytes { get; init; } = folder => new DriveInfo(folder).AvailableFreeSpace;

    /// <summary>Null where the kernel may not be asked.</summary>
    public Func<bool?> IsClockSynchronised { get; init; } = Libc.IsClockSynchronised;

    /// <summary>The short output of a program with its arguments. Null if it is absent, fails or hangs.</summary>
    public Func<string, string[], string?> Ask { get; init; } = Run;

    public string User { get; init; } = Environment.UserName;

    public bool Has(string path) => Path.Exists(PathOf(path));

    public IEnumerable<string> List(string folder)
    {
        if (!Has(folder))
        {
            return [];
        }

        var entries = Directory.EnumerateFileSystemEntries(PathOf(folder));
        return entries.Select(entry => $"{folder}/{Path.GetFileName(entry)}").Order();
    }

    /// <summary>Null for a file that is absent or may not be read.</summary>
    public string? Read(string path)
    {
        try
        {
            return File.ReadAllText(PathOf(path), Encoding.UTF8).Trim();
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>
    /// The fields of each line of <c>/etc/passwd</c> or <c>/etc/group</c>: name, password, id and so on.
    /// </summary>
    public IEnumerable<string[]> ReadAccounts(string path) =>
        Read(path)?.Split('\n').Select(line => line.Split(':')) ?? [];

    /// <summary>Why this user may not open a device, and how to change that.</summary>
    public CheckResult Forbidden(string check, string node)
    {
        var groupId = $"{Libc.GroupOf(PathOf(node))}";
        var group = ReadAccounts("/etc/group")
            .FirstOrDefault(fields => fields is [_, _, var id, ..] && id == groupId)
            ?[0];
        var detail = $"The user {User} may not use {node}, which belongs to the group {group ?? groupId}.";
        var remedy = group is null or "root"
            ? "No udev rule gives it a group. Install the package, or copy 60-edgeemo.rules to /etc/udev/rules.d "
                + "and create the group edgeemo; then reboot."
            : $"Run 'sudo adduser {User} {group}', then log in again or restart the service.";
        return CheckResult.Fault(check, detail, remedy);
    }

    public string PathOf(string path) => Root.TrimEnd('/') + path;

    private static string? Run(string program, string[] arguments)
    {
        const int PatienceMilliseconds = 3000;
        try
        {
            using var child = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            if (!child.WaitForExit(PatienceMilliseconds))
            {
                child.Kill();
                return null;
            }

            return child.ExitCode == 0 ? child.StandardOutput.ReadToEnd().Trim() : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
