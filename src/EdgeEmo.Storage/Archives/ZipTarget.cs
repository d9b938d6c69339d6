using System.IO.Compression;

namespace EdgeEmo.Storage.Archives;

/// <summary>A zip that is written straight through, and turns into Zip64 where it has to.</summary>
internal sealed class ZipTarget : IArchiveTarget
{
    private const int BufferBytes = 32 * 1024;
    private const int FirstYear = 1980;
    private const int LastYear = 2107;

    private readonly ZipArchive _zip;
    private readonly DateTimeOffset _time;

    private ZipTarget(ZipArchive zip, DateTimeOffset time)
    {
        _zip = zip;
        _time = time.Year is >= FirstYear and <= LastYear ? time : DateTimeOffset.UnixEpoch.AddYears(10);
    }

    /// <param name="time">The date of every file in it.</param>
    public static void Write(Stream output, DateTimeOffset time, Action<IArchiveTarget> fill)
    {
        var buffered = new BufferedStream(output, BufferBytes);
        var zip = new ZipArchive(buffered, ZipArchiveMode.Create, leaveOpen: true);
        fill(new ZipTarget(zip, time));

        // Never after a failure: this writes the directory, which would make a part of a study look like the whole.
        zip.Dispose();
        buffered.Flush();
    }

    public void Add(string path, Action<Stream> write)
    {
        // Readers that work from the front, as on phones, cannot find the end of a streamed file that is only stored.
        var entry = _zip.CreateEntry(path, CompressionLevel.Fastest);
        entry.LastWriteTime = _time;
        using var content = entry.Open();
        write(content);
    }
}
