using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Archives;

/// <summary>What may be given out: no link, which could lead anywhere, and no pipe, which has no length.</summary>
internal static class PlainFile
{
    public static bool Exists(string path) => new FileInfo(path) is { Exists: true, LinkTarget: null, Length: > 0 };

    /// <summary>Null if there is none, or no longer. Once it is open, deleting it changes nothing.</summary>
    public static Stream? Open(string path)
    {
        try
        {
            return Exists(path) ? Disk.Instance.OpenRead(path) : null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }
}
