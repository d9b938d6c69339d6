using EdgeEmo.Storage.Files;

namespace EdgeEmo.Daemon.Config;

/// <summary>For secrets. The service's group may read what <see cref="AtomicFile"/> writes, but not these.</summary>
internal static class PrivateFile
{
    /// <summary>Whatever fails, the old or the new content is there whole.</summary>
    public static void Replace(string path, ReadOnlySpan<byte> content)
    {
        var files = Disk.Instance;
        var folder = Path.GetDirectoryName(path)!;
        var unfinished = path + ".new";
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
            file.Write(content);
            files.Sync(file);
        }

        files.Move(unfinished, path);
        files.SyncFolder(folder);
    }
}
