namespace EdgeEmo.Storage.Copies;

/// <summary>
/// A folder that takes a study's copy, on a stick or far away. Any call may end in an <see cref="IOException"/>, with
/// its work half done.
/// </summary>
public interface ICopyPlace
{
    /// <summary>Each file's name and bytes. None while the folder does not exist.</summary>
    IEnumerable<(string Name, long Bytes)> List();

    /// <summary>Stores all of the content under a name that is not in use, and makes the folder if need be.</summary>
    void Write(string name, Stream content);

    /// <summary>Gives what the medium holds, and not what this machine remembers of it.</summary>
    void Read(string name, Action<Stream> read);

    /// <summary>To a name that is not in use.</summary>
    void Move(string from, string to);

    void Delete(string name);
}
