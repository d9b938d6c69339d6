using System.Runtime.Versioning;
using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Tests.Files;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void OnlyTheUserAndGroupCanReadFilesAndFolders()
    {
        var path = _folder.File("a/b/file");
        Disk.Instance.CreateFolder(_folder.File("a/b"));
        Disk.Instance.ReplaceText(path, "text");

        const UnixFileMode Forbidden =
            UnixFileMode.OtherRead | UnixFileMode.OtherWrite | UnixFileMode.OtherExecute | UnixFileMode.GroupWrite;
        Assert.All([path, _folder.File("a"), _folder.File("a/b")], made =>
            Assert.Equal(UnixFileMode.None, File.GetUnixFileMode(made) & Forbidden)
        );
        Assert.Equal("text", File.ReadAllText(path));
    }

    [Fact]
    public void AWriteThatFailsLeavesTheOldFileAndNothingElse()
    {
        var path = _folder.Write("file", "old");

        static void WriteAndFail(Stream file)
        {
            file.Write(new byte[100_000]);
            throw new IOException();
        }

        Assert.Throws<IOException>(() => AtomicFile.Replace(path, WriteAndFail));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public void ALinkIsFollowedAndKept()
    {
        var target = _folder.Write("target", "old");
        File.CreateSymbolicLink(_folder.File("link"), target);

        AtomicFile.Replace(_folder.File("link"), file => file.Write("new"u8));

        Assert.Equal("new", File.ReadAllText(target));
        Assert.Equal(target, new FileInfo(_folder.File("link")).LinkTarget);
    }

    [Theory]
    [InlineData(".", "is a folder or a device")]
    [InlineData("/dev/null", "is a folder or a device")]
    [InlineData("absent/file", "there is no folder")]
    public void APlaceThatCannotTakeAFileIsRefused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => AtomicFile.CheckTarget(_folder.File(name))).Message);
}
