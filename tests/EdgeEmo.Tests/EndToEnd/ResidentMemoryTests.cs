namespace EdgeEmo.Tests.EndToEnd;

/// <summary>Settings for memory fail without a word, and only the published program shows it.</summary>
public sealed class ResidentMemoryTests
{
    [Fact]
    public async Task GarbageDoesNotPileUpAndTheCodeOfTheStartIsLetGo()
    {
        RequireNativeProgram();
        using var daemon = new TestDaemon();
        await daemon.RunAsync("", "--source", "sim", "--speed", "500");

        // Left to itself, the collector lets these states leave more than 10 MiB behind.
        await daemon.WaitForAsync("state", state => (long)state["t"]! > 1500);
        var memory = ProcessMemory.Of(daemon.Process.Id);
        Assert.True(memory.AnonymousMib < 22, $"{memory}");

        // Starting maps more than 20 MiB.
        await Wait.UntilAsync(
            () => ProcessMemory.Of(daemon.Process.Id).FileMib < 18,
            () => $"less than {ProcessMemory.Of(daemon.Process.Id)}"
        );
    }

    [Fact]
    public async Task CompressingThePageLeavesNothingBehind()
    {
        RequireNativeProgram();
        using var daemon = new TestDaemon { ServesPage = true };
        await daemon.RunAsync("", "--source", "sim");
        var before = ProcessMemory.Of(daemon.Process.Id);

        // glibc would keep 10 MiB after these.
        for (var visit = 0; visit < 150; visit++)
        {
            using var page = await daemon.Page.GetAsync("", "Accept-Encoding: gzip");
            Assert.NotEmpty(await page.Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken));
        }

        var after = ProcessMemory.Of(daemon.Process.Id);
        Assert.True(after.AnonymousMib < before.AnonymousMib + 3, $"From {before} to {after}");
    }

    private static void RequireNativeProgram() =>
        Prerequisite.Require(!File.Exists($"{EdgeEmoProgram.Path}.dll"), "EDGEEMO_PROGRAM names no NativeAOT program");
}
