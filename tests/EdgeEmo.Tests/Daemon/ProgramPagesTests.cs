using System.IO.MemoryMappedFiles;
using EdgeEmo.Daemon.Hosting;

namespace EdgeEmo.Tests.Daemon;

public sealed class ProgramPagesTests
{
    [Fact]
    public void OnlyThePageThatWasWrittenStaysResident()
    {
        const int Pages = 64;
        var pageBytes = Environment.SystemPageSize;
        using var folder = new TempFolder();
        var path = folder.Write("program", new string('a', Pages * pageBytes));
        using var file = MemoryMappedFile.CreateFromFile(path);
        using var view = file.CreateViewAccessor(0, 0, MemoryMappedFileAccess.CopyOnWrite);
        string FirstLetters() =>
            string.Concat(Enumerable.Range(0, Pages).Select(page => (char)view.ReadByte(page * pageBytes)));
        view.Write(20 * pageBytes, (byte)'b');
        var before = FirstLetters();

        ProgramPages.UnmapUnchanged(view.SafeMemoryMappedViewHandle.DangerousGetHandle(), Pages * pageBytes);

        var resident = File.ReadLines("/proc/self/smaps")
            .SkipWhile(line => !line.EndsWith(path, StringComparison.Ordinal))
            .First(line => line.StartsWith("Rss:", StringComparison.Ordinal));
        Assert.EndsWith($" {pageBytes / 1024} kB", resident);
        Assert.Contains('b', before);
        Assert.Equal(before, FirstLetters());
    }
}
