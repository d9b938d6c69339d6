using EdgeEmo.Storage.Files;

namespace EdgeEmo.Daemon.Config;

/// <summary>For secrets. The service's group may read what <see cref="AtomicFile"/> writes, but not these.</summary>
internal static class PrivateFile
{
    /// <summary>Whatever fails, the old or the new content is there whole.</summary>
    /// <param name="share">May give others rights to the new file, while it is still empty.</param>
    public static void Replace(string path, ReadOnlySpan<byte> content, Action<FileStream>? share = null)
    {
        var files = Disk.Instance;
        var folder = Path.GetDirectoryName(path)!;

        // NetworkManager, Avahi and the daemon all pass over a hidden file.
        var unfinished = Path.Combine(folder, $".{Path.GetFileName(path)}.new");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        files.CreateFolder(folder);
        files.Delete(unfinished);
        using (var file = new FileStream(unfinished, options))
        {
            share?.Invoke(file);
            file.Write(content);
            files.Sync(file);
        }

        files.Move(unfinished, path);
        files.SyncFolder(folder);
    }
}
