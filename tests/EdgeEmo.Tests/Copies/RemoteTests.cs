namespace EdgeEmo.Tests.Copies;

/// <summary>The real rclone, against its own WebDAV server on loopback.</summary>
public sealed class RemoteTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = Loopback.FreePort();

    private string Served => _folder.File("served");

    private string Note => _folder.File("note");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task AnOutageInTheMidstOfAFileLosesNothingAndTheNextTryGoesOn()
    {
        Prerequisite.Program("rclone");
        await using var rig = new CopyRig("remote = \"lab:our study\"");
        await rig.StartAsync();
        var (first, second) = (await rig.RecordAsync("calm"), await rig.RecordAsync("sad"));
        var large = Path.ChangeExtension(second, "large");
        File.WriteAllBytes(Path.Combine(rig.Study, large), new byte[4_000_000]);

        // At this rate the large file would take longer than the test waits, so the server dies while it is on its way.
        string copy;
        using (var server = await ServeAsync())
        {
            var sending = SendAsync(rig, bandwidth: "32k");
            await Wait.UntilAsync(
                () =>
                    sending.IsCompleted || Directory.GetFiles(Served, $"{large}*", SearchOption.AllDirectories) is [_],
                "the large file to begin"
            );
            server.Kill();
            var (exitCode, log) = await sending;
            Assert.Equal(1, exitCode);
            Assert.Contains("Sending to lab:our study failed. It lacks 1 of 2 closed recordings (5 MB)", log);
            copy = Assert.Single(Directory.GetDirectories(Path.Combine(Served, "our study")));
            Assert.Equal([first], CopyRig.RowsIn(copy));
        }

        Assert.Equal(1, (await SendAsync(rig)).ExitCode);
        Assert.Matches("^failed\n.*connection refused", File.ReadAllText(Note));

        await rig.Daemon.OkAsync("recordings", $$"""{"delete":"{{Path.GetFileNameWithoutExtension(first)}}"}""");
        using (await ServeAsync())
        {
            var (exitCode, log) = await SendAsync(rig);
            Assert.True(exitCode == 0, log);
        }

        Assert.StartsWith("done\nThe remote lab:our study has a checked copy of 1 closed", File.ReadAllText(Note));
        rig.AssertIsCopiedTo(copy, second);
        Assert.Equal([first, second], CopyRig.RowsIn(copy));
        (await EdgeEmoProgram.RunAsync("inspect", Path.Combine(copy, first))).Succeeded();
    }

    [Fact]
    public async Task ARemoteThatRcloneDoesNotKnowIsNamed()
    {
        Prerequisite.Program("rclone");
        await using var rig = new CopyRig("remote = \"lba:study\"");
        var (exitCode, log) = await SendAsync(rig);
        Assert.Equal(1, exitCode);
        Assert.Matches("Sending to lba:study failed.*didn't find section in config file", log);
    }

    private async Task<ChildProcess> ServeAsync()
    {
        Directory.CreateDirectory(Served);
        string[] arguments = ["serve", "webdav", "--config=", $"--addr=127.0.0.1:{_port}", Served];
        var server = new ChildProcess(Prerequisite.Program("rclone"), arguments);
        await server.WaitForLogAsync("started on");
        return server;
    }

    private Task<(int ExitCode, string Log)> SendAsync(CopyRig rig, string bandwidth = "off") =>
        rig.CopyAsync(
            ["--remote", "--note", Note],
            new()
            {
                ["RCLONE_CONFIG"] = _folder.Write(
                    "rclone.conf",
                    $"[lab]\ntype = webdav\nurl = http://127.0.0.1:{_port}\n"
                ),
                ["RCLONE_BWLIMIT"] = bandwidth,
            }
        );
}
