using System.Runtime.InteropServices;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Copies;

/// <summary>A folder on a mounted stick. Each step is on the medium before the next begins.</summary>
public sealed partial class FolderPlace(string folder) : ICopyPlace
{
    private readonly IFileSystem _disk = Disk.Instance;

    public IEnumerable<(string Name, long Bytes)> List() =>
        _disk.FileNames(folder).Select(name => (name, _disk.SizeOf(PathOf(name)) ?? 0));

    public void Write(string name, Stream content)
    {
        _disk.CreateFolder(folder);
        using var file = _disk.Create(PathOf(name));
        content.CopyTo(file);
        _disk.Sync(file);
    }

    public void Read(string name, Action<Stream> read)
    {
        const int DontNeed = 4;
        using var file = File.OpenRead(PathOf(name));
        if (OperatingSystem.IsLinux())
        {
            // The kernel forgets its cached pages of the file, and so has to ask the medium.
            _ = Advise((int)file.SafeFileHandle.DangerousGetHandle(), offset: 0, length: 0, DontNeed);
        }

        read(file);
    }

    public void Move(string from, string to)
    {
        _disk.Move(PathOf(from), PathOf(to));

        // On FAT, the new name stands for an empty file until the file itself has been synced once more.
        using var file = _disk.OpenRead(PathOf(to));
        _disk.Sync(file);
        _disk.SyncFolder(folder);
    }

    public void Delete(string name)
    {
        _disk.Delete(PathOf(name));
        _disk.SyncFolder(folder);
    }

    [LibraryImport("libc", EntryPoint = "posix_fadvise")]
    private static partial int Advise(int descriptor, long offset, long length, int advice);

    private string PathOf(string name) => Path.Combine(folder, name);
}
