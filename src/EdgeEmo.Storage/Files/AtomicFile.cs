using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Storage.Files;

/// <summary>
/// Replaces files so that, whatever fails and whenever the power goes, the old or the new content is there whole.
/// </summary>
public static class AtomicFile
{
    private const int BufferBytes = 64 * 1024;

    /// <summary>Fixed, so that what a power cut leaves behind is reused by the next attempt.</summary>
    internal const string UnfinishedSuffix = ".~new";

    /// <summary>
    /// For a path that the user named: a link is followed, and a place that cannot take a file is refused.
    /// </summary>
    public static void Replace(string path, Action<Stream> write)
    {
        var target = CheckTarget(path);
        try
        {
            Disk.Instance.Replace(target, write);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new InputException(
                $"Cannot write {path}: permission denied. Choose a folder that you may write to.",
                denied
            );
        }
    }

    /// <summary>
    /// The file that <see cref="Replace(string, Action{Stream})"/> would write.
    /// Call it before long work, to fail early.
    /// </summary>
    public static string CheckTarget(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException("The name of the file to write is empty. Name a file.");
        }

        var file = new FileInfo(path);
        var target = file.LinkTarget is null
            ? file.FullName
            : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        if (Directory.Exists(target) || IsDevice(file.FullName) || IsDevice(target))
        {
            throw new InputException($"Cannot write {path}: it is a folder or a device. Name an ordinary file.");
        }

        var folder = Path.GetDirectoryName(target);
        if (!Directory.Exists(folder))
        {
            throw new InputException($"Cannot write {path}: there is no folder {folder}. Create it first.");
        }

        return target;
    }

    public static void Replace(this IFileSystem files, string path, Action<Stream> write)
    {
        var unfinished = path + UnfinishedSuffix;
        try
        {
            using (var file = files.Create(unfinished))
            {
                var buffered = new BufferedStream(file, BufferBytes);
                write(buffered);
                buffered.Flush();
                files.Sync(file);
            }

            files.Move(unfinished, path);
        }
        catch
        {
            Discard(files, unfinished);
            throw;
        }

        files.SyncFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    public static void ReplaceText(this IFileSystem files, string path, string text) =>
        files.Replace(path, file => file.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>The first line of a small file of our own, or null where there is none.</summary>
    public static string? ReadLine(this IFileSystem files, string path)
    {
        if (files.SizeOf(path) is null or > Limits.TextLineBytes)
        {
            return null;
        }

        using var reader = new StreamReader(files.OpenRead(path));
        return reader.ReadLine()?.Trim();
    }

    internal static void Copy(this IFileSystem files, string from, string to)
    {
        using var source = files.OpenRead(from);
        files.Replace(to, source.CopyTo);
    }

    // A rename would put a plain file in the device's place.
    private static bool IsDevice(string path)
    {
        bool IsUnder(string folder) => path.StartsWith(folder, StringComparison.Ordinal);

        return IsUnder("/proc/") || (IsUnder("/dev/") && !IsUnder("/dev/shm/"));
    }

    private static void Discard(IFileSystem files, string path)
    {
        try
        {
            files.Delete(path);
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            // The first failure is the one to report.
        }
    }
}
