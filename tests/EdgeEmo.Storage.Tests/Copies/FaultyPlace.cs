using EdgeEmo.Storage.Copies;

namespace EdgeEmo.Storage.Tests.Copies;

/// <summary>A place in memory that can be pulled away, fill up, or spoil what it is given.</summary>
internal sealed class FaultyPlace : ICopyPlace
{
    public Dictionary<string, byte[]> Files { get; init; } = [];

    /// <summary>Every call fails once these are used up, and a write leaves half of its file.</summary>
    public int CallsLeft { get; set; } = int.MaxValue;

    public long CapacityBytes { get; set; } = long.MaxValue;

    public bool FlipsABit { get; set; }

    public List<string> Written { get; } = [];

    public Action<string>? AfterWrite { get; set; }

    public IEnumerable<(string Name, long Bytes)> List()
    {
        Call();
        return [.. Files.Select(file => (file.Key, (long)file.Value.Length))];
    }

    public void Write(string name, Stream content)
    {
        var bytes = new byte[content.Length];
        content.ReadExactly(bytes);
        bytes[^1] ^= (byte)(FlipsABit ? 1 : 0);
        Files.Add(name, bytes[..(bytes.Length / 2)]);
        Call();
        if (Files.Where(file => file.Key != name).Sum(file => file.Value.Length) + bytes.Length > CapacityBytes)
        {
            throw new IOException("full");
        }

        Files[name] = bytes;
        Written.Add(name);
        AfterWrite?.Invoke(name);
    }

    public void Read(string name, Action<Stream> read)
    {
        Call();
        read(new MemoryStream(Files[name]));
    }

    public void Move(string from, string to)
    {
        Call();
        Files.Add(to, Files[from]);
        Files.Remove(from);
    }

    public void Delete(string name)
    {
        Call();
        Files.Remove(name);
    }

    private void Call()
    {
        if (CallsLeft-- <= 0)
        {
            throw new IOException("pulled");
        }
    }
}
