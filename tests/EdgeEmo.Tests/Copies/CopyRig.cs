namespace EdgeEmo.Tests.Copies;

/// <summary>A daemon that records, and the command that copies from its folder.</summary>
internal sealed class CopyRig(string copySettings) : IAsyncDisposable
{
    private readonly TempFolder _folder = new();

    public HostedDaemon Daemon { get; } = new();

    public string Study => Path.Combine(Daemon.StateDir, "recordings");

    public async Task StartAsync()
    {
        await Daemon.RunAsync();
        await Daemon.PassAsync(1);
    }

    /// <summary>Gives the name of its EEG file.</summary>
    public async Task<string> RecordAsync(string label, bool closes = true)
    {
        await Daemon.OkAsync("record");
        var file = (string)(await Daemon.NextAsync("recording", status => status.Phase == "recording"))["file"]!;
        await Daemon.PassAsync(8);
        await Daemon.OkAsync("label", $$"""{"label":"{{label}}","seconds":5}""");
        await Wait.UntilAsync(() => RowsIn(Study).Contains(file), "the trial's row");
        if (closes)
        {
            await Daemon.OkAsync("record", """{"on":false}""");
        }

        return file;
    }

    public async Task<(int ExitCode, string Log)> CopyAsync(
        string[] arguments,
        Dictionary<string, string>? environment = null
    )
    {
        var config = _folder.Write("config.toml", $"device = \"Zoë\"\n[copies]\n{copySettings}\n");
        string[] all = ["copy", "--config", config, "--state-dir", Daemon.StateDir, .. arguments];
        using var program = new ChildProcess(EdgeEmoProgram.Path, all, environment);
        return (await program.WaitForExitAsync(), program.Log);
    }

    /// <summary>The file that each row of a folder's trial table names.</summary>
    public static List<string> RowsIn(string folder) =>
        File.Exists(Path.Combine(folder, "trials.csv"))
            ? [.. File.ReadLines(Path.Combine(folder, "trials.csv")).Skip(1).Select(line => line.Split(',')[0])]
            : [];

    public void AssertIsCopiedTo(string copy, string eegFile)
    {
        var originals = Directory.GetFiles(Study, Path.ChangeExtension(eegFile, "*"));
        Assert.True(originals.Length >= 2);
        Assert.All(originals, path =>
            Assert.Equal(File.ReadAllBytes(path), File.ReadAllBytes(Path.Combine(copy, Path.GetFileName(path))))
        );
        Assert.Contains(eegFile, RowsIn(copy));
        Assert.Empty(Directory.GetFiles(copy, "*~*"));
    }

    public async ValueTask DisposeAsync()
    {
        await Daemon.DisposeAsync();
        _folder.Dispose();
    }
}
