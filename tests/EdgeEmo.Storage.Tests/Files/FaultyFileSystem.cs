using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Tests.Files;

/// <summary>A disk in memory that fails when told to, and that knows what a power cut would leave of it.</summary>
internal sealed class FaultyFileSystem : IFileSystem
{
    private readonly Dictionary<string, Node> _files = [];
    private readonly Dictionary<string, Node> _syncedFiles = [];

    /// <summary>Given each operation's number, from 1; true fails it.</summary>
    public Func<int, bool> Fails { get; set; } = _ => false;

    public int Operations { get; set; }

    public byte[] this[string path]
    {
        get => _files[path].Bytes.ToArray();
        set => _files[path] = _syncedFiles[path] = Node.Holding(value);
    }

    public IEnumerable<string> Paths => _files.Keys;

    /// <summary>
    /// Each name and each file's content is, independently, as last synced or as last changed;
    /// unsynced content may be torn.
    /// </summary>
    public FaultyFileSystem AfterPowerCut(Random random)
    {
        var after = new FaultyFileSystem();
        foreach (var path in _files.Keys.Union(_syncedFiles.Keys))
        {
            if ((random.Next(2) == 0 ? _files : _syncedFiles).TryGetValue(path, out var node))
            {
                after[path] = node.AfterPowerCut(random);
            }
        }

        return after;
    }

    public Stream Create(string path)
    {
        Step();
        var node = new Node();
        _files[path] = node;
        return new NodeStream(this, node);
    }

    public Stream OpenRead(string path) => OpenWrite(path);

    public Stream OpenWrite(string path)
    {
        Step();
        return new NodeStream(this, _files.GetValueOrDefault(path) ?? throw new FileNotFoundException(path));
    }

    public void Sync(Stream file)
    {
        Step();
        var node = ((NodeStream)file).Node;
        node.Synced = node.Bytes.ToArray();
    }

    public void SyncFolder(string folder)
    {
        Step();
        var paths = _files.Keys.Union(_syncedFiles.Keys).Where(path => Path.GetDirectoryName(path) == folder).ToList();
        foreach (var path in paths)
        {
            _syncedFiles.Remove(path);
            if (_files.TryGetValue(path, out var node))
            {
                _syncedFiles[path] = node;
            }
        }
    }

    public void Move(string from, string to)
    {
        Step();
        _files[to] = _files[from];
        _files.Remove(from);
    }

    public void Delete(string path)
    {
        Step();
        _files.Remove(path);
    }

    public void CreateFolder(string folder) => Step();

    public long? SizeOf(string path) => _files.GetValueOrDefault(path)?.Bytes.Length;

    public IReadOnlyList<string> FileNames(string folder)
    {
        Step();
        return
        [
            .. _files
                .Keys.Where(path => Path.GetDirectoryName(path) == folder)
                .Select(path => Path.GetFileName(path))
                .Order(StringComparer.Ordinal),
        ];
    }

    public long FreeBytes(string folder) => long.MaxValue;

    private void Step()
    {
        Operations++;
        if (Fails(Operations))
        {
            throw new IOException("No space left on device", 28);
        }
    }

    private sealed class Node
    {
        public MemoryStream Bytes { get; init; } = new();

        public byte[] Synced { get; set; } = [];

        public static Node Holding(byte[] bytes)
        {
            var node = new Node { Synced = [.. bytes] };
            node.Bytes.Write(bytes);
            return node;
        }

        public byte[] AfterPowerCut(Random random)
        {
            var written = Bytes.ToArray();
            if (written.Length < Synced.Length)
            {
                return Synced;
            }

            return random.Next(4) switch
            {
                0 => Synced,
                1 => written,
                2 => written[..random.Next(Synced.Length, written.Length + 1)],
                _ => [.. Synced, .. new byte[written.Length - Synced.Length]],
            };
        }
    }

    private sealed class NodeStream(FaultyFileSystem disk, Node node) : Stream
    {
        public Node Node => node;

        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => true;

        public override long Length => node.Bytes.Length;

        public override long Position { get; set; }

        public override void Flush() { }

        public override int Read(byte[] buffer, int offset, int count)
        {
            node.Bytes.Position = Position;
            var read = node.Bytes.Read(buffer, offset, count);
            Position += read;
            return read;
        }

        public override long Seek(long offset, SeekOrigin origin)
        {
            Position = origin switch
            {
                SeekOrigin.Begin => offset,
                SeekOrigin.End => Length + offset,
                _ => Position + offset,
            };
            return Position;
        }

        public override void SetLength(long value)
        {
            disk.Step();
            node.Bytes.SetLength(value);
        }

        // A write that makes the file longer and fails leaves half of its bytes, as on a full disk.
        public override void Write(byte[] buffer, int offset, int count)
        {
            var part = Position + count > Length ? count / 2 : 0;
            node.Bytes.Position = Position;
            node.Bytes.Write(buffer, offset, part);
            disk.Step();
            node.Bytes.Write(buffer, offset + part, count - part);
            Position += count;
        }
    }
}
