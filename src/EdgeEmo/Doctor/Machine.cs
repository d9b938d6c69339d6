using System.Runtime.InteropServices;
using System.Text;

namespace EdgeEmo.Doctor;

/// <summary>What the checks ask of the operating system. Tests put a folder in place of its root.</summary>
internal sealed record Machine(string Root = "/")
{
    public Func<string, bool> CanLoad { get; init; } = library => NativeLibrary.TryLoad(library, out _);

    public Func<string, bool> CanWrite { get; init; } =
        path => !OperatingSystem.IsLinux() || Libc.Access(Libc.Text(path), Libc.Write) == 0;

    public Func<string, long> FreeBytes { get; init; } = folder => new DriveInfo(folder).AvailableFreeSpace;

    public Func<bool> IsClockSynchronised { get; init; } = Libc.IsClockSynchronised;

    public string User { get; init; } = Environment.UserName;

    public bool Has(string path) => Path.Exists(Root.TrimEnd('/') + path);

    public IEnumerable<string> List(string folder) =>
        Has(folder)
            ? Directory
                .EnumerateFileSystemEntries(Root.TrimEnd('/') + folder)
                .Select(entry => $"{folder}/{Path.GetFileName(entry)}")
                .Order()
            : [];

    public string? Read(string path)
    {
        try
        {
            return File.ReadAllText(Root.TrimEnd('/') + path, Encoding.UTF8).Trim();
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Why this user may not open a device, and how to change that.</summary>
    public CheckResult Forbidden(string check, string node)
    {
        var groupId = Libc.GroupOf(Root.TrimEnd('/') + node);
        var group = Read("/etc/group")
            ?.Split('\n')
            .Select(line => line.Split(':'))
            .FirstOrDefault(fields => fields.ElementAtOrDefault(2) == $"{groupId}")
            ?[0];
        return CheckResult.Fault(
            check,
            $"The user {User} may not use {node}, which belongs to the group {group ?? $"{groupId}"}.",
            group is null or "root"
                ? "No udev rule gives it a group. Install the package, or copy 60-edgeemo.rules to /etc/udev/rules.d and create the group edgeemo; then reboot."
                : $"Run 'sudo adduser {User} {group}', then log in again or restart the service."
        );
    }
}
