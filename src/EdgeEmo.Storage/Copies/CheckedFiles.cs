using System.Text;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Copies;

/// <summary>
/// The files of a copy. One gets its name only after it has been read back and compared, and the version before it is
/// kept until then, since neither FAT nor most remotes can replace a file in one step.
/// </summary>
internal sealed class CheckedFiles
{
    private const string Staged = AtomicFile.UnfinishedSuffix;
    private const string Replaced = ".~old";
    private const int ChunkBytes = 64 * 1024;

    private readonly ICopyPlace _place;

    /// <summary>FAT takes names that differ in case for one.</summary>
    private readonly Dictionary<string, long> _sizes = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Clears up after a copy that was cut off.</summary>
    public CheckedFiles(ICopyPlace place)
    {
        _place = place;
        foreach (var (name, bytes) in place.List())
        {
            _sizes[name] = bytes;
        }

        DiscardStaged();
        foreach (var old in NamesEndingIn(Replaced))
        {
            var name = old[..^Replaced.Length];
            if (Has(name, bytes: 0))
            {
                // That is what FAT leaves of a renaming that was cut off.
                Delete(name);
            }

            if (Has(name))
            {
                Delete(old);
            }
            else
            {
                Move(old, name);
            }
        }
    }

    public bool Has(string name) => _sizes.ContainsKey(name);

    public bool Has(string name, long bytes) => _sizes.TryGetValue(name, out var found) && found == bytes;

    public bool Holds(string name, Stream content)
    {
        var isSame = false;
        if (Has(name, content.Length))
        {
            content.Position = 0;
            _place.Read(name, copy => isSame = AreSame(content, copy));
        }

        return isSame;
    }

    /// <summary>Lends the file as a local one. The default where there is none.</summary>
    public T? Fetch<T>(string name, Func<string, T> readPath)
    {
        if (!Has(name))
        {
            return default;
        }

        var path = Path.GetTempFileName();
        try
        {
            using (var file = File.OpenWrite(path))
            {
                _place.Read(name, copy => copy.CopyTo(file));
            }

            return readPath(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Writes and checks the content, which waits for <see cref="Commit"/>.</summary>
    public void Stage(string name, Stream content)
    {
        _sizes[name + Staged] = content.Length;
        content.Position = 0;
        _place.Write(name + Staged, content);
        if (!Holds(name + Staged, content))
        {
            throw new IOException($"{name} did not read back as it was written");
        }
    }

    public void Commit(string name)
    {
        var replaces = Has(name);
        if (replaces)
        {
            Move(name, name + Replaced);
        }

        Move(name + Staged, name);
        if (replaces)
        {
            Delete(name + Replaced);
        }
    }

    public void PutText(string name, string text)
    {
        Stage(name, new MemoryStream(Encoding.UTF8.GetBytes(text)));
        Commit(name);
    }

    public void DiscardStaged() => NamesEndingIn(Staged).ForEach(Delete);

    private static bool AreSame(Stream one, Stream other)
    {
        var (first, second) = (new byte[ChunkBytes], new byte[ChunkBytes]);
        while (true)
        {
            var firstCount = one.ReadAtLeast(first, ChunkBytes, throwOnEndOfStream: false);
            var secondCount = other.ReadAtLeast(second, ChunkBytes, throwOnEndOfStream: false);
            if (!first.AsSpan(0, firstCount).SequenceEqual(second.AsSpan(0, secondCount)))
            {
                return false;
            }

            if (firstCount < ChunkBytes)
            {
                return true;
            }
        }
    }

    private List<string> NamesEndingIn(string ending) =>
        [.. _sizes.Keys.Where(name => name.EndsWith(ending, StringComparison.Ordinal))];

    private void Move(string from, string to)
    {
        _place.Move(from, to);
        _sizes.Remove(from, out var bytes);
        _sizes[to] = bytes;
    }

    private void Delete(string name)
    {
        _place.Delete(name);
        _sizes.Remove(name);
    }
}
