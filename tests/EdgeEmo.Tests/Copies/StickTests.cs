using System.Text;
using EdgeEmo.Copying;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Tests.Installing;

namespace EdgeEmo.Tests.Copies;

public sealed class StickTests : IDisposable
{
    private const string Key = "grüne-Wiese-2026";

    private readonly TempFolder _stick = new();

    public void Dispose() => _stick.Dispose();

    [Fact]
    public async Task TwoDevicesOfOneNameShareAStickWhileOneOfThemRecords()
    {
        await using var one = new CopyRig($"stick_key = \"{Key}\"");
        await using var other = new CopyRig("stick_key = \"the other one's key\"");
        await Task.WhenAll(one.StartAsync(), other.StartAsync());
        var closed = await one.RecordAsync("calm");
        await one.RecordAsync("sad", closes: false);
        var others = await other.RecordAsync("sad");
        _stick.Write("edgeemo-key.txt", Key);

        var (exitCode, log) = await other.CopyAsync(["--stick", _stick.Path]);
        Assert.Equal(2, exitCode);
        Assert.Contains("does not hold this study's key", log);
        Assert.Single(Directory.GetFileSystemEntries(_stick.Path));

        (exitCode, log) = await one.CopyAsync(["--stick", _stick.Path]);
        Assert.True(exitCode == 0, log);
        Assert.Matches(@"1 closed recording \(1 new\) in Zo-_\w{8}\. The open one is left", log);
        var first = Assert.Single(Directory.GetDirectories(_stick.Path));

        _stick.Write("edgeemo-key (1).txt", "the other one's key");
        Assert.Equal(0, (await other.CopyAsync(["--stick", _stick.Path])).ExitCode);
        other.AssertIsCopiedTo(Assert.Single(Directory.GetDirectories(_stick.Path), path => path != first), others);
        one.AssertIsCopiedTo(first, closed);
        Assert.Equal([closed], CopyRig.RowsIn(first));
    }

    [Theory]
    [InlineData("edgeemo-key.txt", "utf-8", "grüne-Wiese-2026")]
    [InlineData("EDGEEMO-KEY.TXT", "utf-16", "\uFEFF  GRÜNE WIESE 2026 \r\n")]
    [InlineData("edgeemo-key.txt.txt", "latin1", "Our keys\r\n\r\n\"grüne-wiese-2026\"\r\n")]
    [InlineData("edgeemo-key", "utf-8", "\uFEFFgru\u0308ne\u2013Wiese\u20132026\r")]
    public void TheKeyCountsHoweverItWasSaved(string name, string encoding, string text)
    {
        File.WriteAllBytes(_stick.File(name), Encoding.GetEncoding(encoding).GetBytes(text));
        StickKeyFiles.Check(_stick.Path, StickKey.Parse(Key));
        Assert.Throws<InputException>(() => StickKeyFiles.Check(_stick.Path, StickKey.Parse($"{Key}7")));
    }

    [Fact]
    public void NoKeyIsFoundInAnEmptyHugeOrLinkedFile()
    {
        using var device = new TempFolder();
        string Refusal() =>
            Assert.Throws<InputException>(() => StickKeyFiles.Check(_stick.Path, StickKey.Parse(Key))).Message;

        File.CreateSymbolicLink(_stick.File("edgeemo-key.txt"), device.Write("secret", Key));
        Assert.Contains("has no edgeemo-key.txt", Refusal());
        _stick.Write("edgeemo-key-1.txt", "");
        _stick.Write("edgeemo-key-2.txt", $"{new string('\n', 100_000)}{Key}");
        Assert.Contains("does not hold", Refusal());
    }

    [Theory]
    [InlineData("stick_key = \"- - - - - - - short\"", "at least 12 letters")]
    [InlineData("remote = \"/mnt/study\"", "such as \"lab:study\"")]
    [InlineData("remote = \"https://example.org/study\"", "such as \"lab:study\"")]
    [InlineData("remote = \":webdav,pass=secret:study\"", "such as \"lab:study\"")]
    public void ABadSettingIsRefusedWithoutBeingRepeated(string line, string advice)
    {
        var config = ConfigFile.Parse($"[copies]\n{line}");
        var message = Assert.Throws<InputException>(() => CopySettings.Read(config)).Message;
        Assert.Contains(advice, message);
        Assert.DoesNotContain(line.Split('"')[1], message);
    }

    [Fact]
    public async Task TheCommandMakesKeepsReplacesAndForgetsTheKey()
    {
        using var system = new InstalledSystem();
        async Task<string> RunAsync(params string[] flags) =>
            (await system.RunAsync(["stick-key", .. flags])).Succeeded();

        Assert.Null(CopySettings.Read(system.Config).Key);
        var key = await RunAsync();
        Assert.Equal($"{CopySettings.Read(system.Config).Key!.Text}\n", key);
        Assert.EndsWith(DropIns.SecretEnding, Assert.Single(system.Stored));
        Assert.Equal(key, await RunAsync());
        Assert.NotEqual(key, await RunAsync("--new"));
        Assert.Empty(await RunAsync("--off"));
        Assert.Null(CopySettings.Read(system.Config).Key);
    }

    [Fact]
    public void AKeyOnTheCardIsTakenInAndRemovedFromIt()
    {
        using var system = new InstalledSystem();
        Assert.Null(system.TakeIn($"[copies]\nstick_key = \"{Key}\"\n").Problem);
        Assert.DoesNotContain("Wiese", File.ReadAllText(system.CardPath));
        Assert.Null(system.TakeIn().Problem);
        Assert.Equal(Key, CopySettings.Read(system.Config).Key!.Text);
    }
}
