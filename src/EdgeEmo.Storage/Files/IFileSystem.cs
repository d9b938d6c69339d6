namespace EdgeEmo.Storage.Files;

/// <summary>
/// The operations that stored data depends on, so that tests can fail each one and cut the power between any two.
/// </summary>
public interface IFileSystem
{
    /// <summary>An empty, unbuffered file that only its user and group can read.</summary>
    Stream Create(string path);

    Stream OpenRead(string path);

    /// <summary>An existing file, unbuffered, to read and change.</summary>
    Stream OpenWrite(string path);

    /// <summary>What was written to the file survives a power cut from now on.</summary>
    void Sync(Stream file);

    /// <summary>The folder's creations, moves and deletions survive a power cut from now on.</summary>
    void SyncFolder(string folder);

    /// <summary>Replaces <paramref name="to"/> in one step.</summary>
    void Move(string from, string to);

    /// <summary>Does nothing where there is no such file.</summary>
    void Delete(string path);

    /// <summary>With its parents; does nothing where it exists.</summary>
    void CreateFolder(string folder);

    /// <summary>Null where there is no such file.</summary>
    long? SizeOf(string path);

    /// <summary>In ordinal order; none where there is no such folder.</summary>
    IReadOnlyList<string> FileNames(string folder);

    long FreeBytes(string folder);
}
