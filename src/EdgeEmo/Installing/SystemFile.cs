using System.Text;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Installing;

/// <summary>Files that root writes for others to read, with rights that do not depend on its umask.</summary>
internal static class SystemFile
{
    public const UnixFileMode ForRoot = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    public const UnixFileMode ForGroup = ForRoot | UnixFileMode.GroupRead;
    public const UnixFileMode ForAll = ForGroup | UnixFileMode.OtherRead;

    private const UnixFileMode OpenFolder =
        ForAll | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>Replaces the file atomically, or with null deletes it. False where it was so already.</summary>
    public static bool Put(string path, string? text, UnixFileMode mode = ForAll, uint? groupId = null)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new PlatformNotSupportedException("The service runs only on Linux.");
        }

        if (text == (File.Exists(path) ? File.ReadAllText(path) : null))
        {
            return false;
        }

        var folder = Path.GetDirectoryName(path)!;
        if (!Directory.Exists(folder))
        {
            Directory.CreateDirectory(folder);
            File.SetUnixFileMode(folder, OpenFolder);
        }

        if (text is null)
        {
            File.Delete(path);
            Disk.Instance.SyncFolder(folder);
        }
        else
        {
            PrivateFile.Replace(path, Encoding.UTF8.GetBytes(text), file => Share(file, mode, groupId));
        }

        return true;
    }

    private static void Share(FileStream file, UnixFileMode mode, uint? groupId)
    {
        if (groupId is { } group)
        {
            Libc.SetGroupOf(file, group);
        }

        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(file.SafeFileHandle, mode);
        }
    }
}
