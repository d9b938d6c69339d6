using System.Runtime.InteropServices;

namespace EdgeEmo.Storage.Files;

/// <summary>The real file system.</summary>
public sealed partial class Disk : IFileSystem
{
    private const UnixFileMode FileAccessMode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead;
    private const UnixFileMode FolderAccessMode = FileAccessMode | UnixFileMode.UserExecute | UnixFileMode.GroupExecute;

    private Disk() { }

    public static IFileSystem Instance { get; } = new Disk();

    /// <summary>Whether an exception is the file system's refusal, as opposed to a fault in the program.</summary>
    /// <remarks>A write beyond the largest size that a file may have is reported as a bad argument.</remarks>
    public static bool IsFailure(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    public Stream Create(string path)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.Create,
            Access = FileAccess.ReadWrite,
            Share = FileShare.Read,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = FileAccessMode;
        }

        return new FileStream(path, options);
    }

    public Stream OpenRead(string path) =>
        new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    public Stream OpenWrite(string path) =>
        new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);

    public void Sync(Stream file)
    {
        var stream = (FileStream)file;
        if (!OperatingSystem.IsLinux())
        {
            stream.Flush(flushToDisk: true);
            return;
        }

        // Called directly, so that a failing card is reported whatever the runtime makes of the result.
        CheckSync(FileSync((int)stream.SafeFileHandle.DangerousGetHandle()), stream.Name);
    }

    // .NET cannot open a folder.
    public void SyncFolder(string folder)
    {
        const int ReadOnlyCloseOnExec = 0x80000;
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        var descriptor = Open(folder, ReadOnlyCloseOnExec);
        try
        {
            CheckSync(descriptor < 0 ? descriptor : FileSync(descriptor), folder);
        }
        finally
        {
            if (descriptor >= 0)
            {
                _ = Close(descriptor);
            }
        }
    }

    public void Move(string from, string to) => File.Move(from, to, overwrite: true);

    public void Delete(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    public void CreateFolder(string folder)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        if (Directory.Exists(folder) || Path.GetDirectoryName(folder) is not { } parent)
        {
            return;
        }

        CreateFolder(parent);
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
        }
        else
        {
            Directory.CreateDirectory(folder, FolderAccessMode);
        }

        SyncFolder(parent);
    }

    public long? SizeOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : null;

    public IReadOnlyList<string> FileNames(string folder) =>
        Directory.Exists(folder)
            ? [.. Directory.EnumerateFiles(folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)]
            : [];

    public long FreeBytes(string folder) => new DriveInfo(folder).AvailableFreeSpace;

    private static void CheckSync(int result, string path)
    {
        const int AccessDenied = 13;
        const int Invalid = 22;
        const int NotSupported = 95;
        if (result >= 0)
        {
            return;
        }

        // Some file systems have no sync, and a folder that may be written need not be readable.
        var error = Marshal.GetLastPInvokeError();
        if (error is not (AccessDenied or Invalid or NotSupported))
        {
            throw new IOException($"{Marshal.GetPInvokeErrorMessage(error)} : '{path}'", error);
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FileSync(int descriptor);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);
}
