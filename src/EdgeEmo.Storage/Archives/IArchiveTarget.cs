namespace EdgeEmo.Storage.Archives;

/// <summary>Where the files of an export go, one after another.</summary>
internal interface IArchiveTarget
{
    /// <param name="path">Within the export, with slashes.</param>
    /// <param name="write">Its stream cannot seek.</param>
    void Add(string path, Action<Stream> write);
}
