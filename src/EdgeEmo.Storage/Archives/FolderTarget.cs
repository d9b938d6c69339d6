using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Archives;

internal sealed class FolderTarget(string root) : IArchiveTarget
{
    public void Add(string path, Action<Stream> write)
    {
        var fullPath = Path.Combine(root, path);
        Directory.CreateDirectory(Path.GetDirectoryName(fullPath)!);
        Disk.Instance.Replace(fullPath, write);
    }
}
