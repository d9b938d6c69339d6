using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace EdgeEmo.Tests.Web;

public sealed class UploadTests
{
    private const string AnyDisk = "recording.min_free_mb = 1";

    private static readonly byte[] Jpeg = [0xFF, 0xD8, 0xFF, 0xE0, .. new byte[200_000]];
    private static readonly byte[] Mp3 = [.. "ID3"u8, .. new byte[100]];

    [Fact]
    public async Task FilesAreAddedBesideThoseThereServedAndRemoved()
    {
        await using var daemon = await RunAsync(AnyDisk);
        var page = daemon.Page;
        daemon.Store("media/Calm/image.jpg", [1]);
        await page.PutAsync("media/CALM/image.JPG", Jpeg);
        await page.PutAsync($"media/calm/{Uri.EscapeDataString(".<b>sjö.png")}", Jpeg);
        var list = await page.PutAsync("media/sad/song.mp3", Mp3).TextAsync();
        Assert.Equal(
            ["media/Calm/--b-sj%C3%B6.png", "media/Calm/image-2.jpg", "media/Calm/image.jpg", "media/sad/song.mp3"],
            JsonNode.Parse(list)!.AsArray().Select(file => (string)file!["url"]!).Order(StringComparer.Ordinal)
        );
        Assert.Equal(Jpeg, await (await page.GetAsync("media/Calm/image-2.jpg")).Content.ReadAsByteArrayAsync());

        Assert.DoesNotContain("song", await page.DeleteAsync("media/sad/song.mp3").TextAsync());
        Assert.Equal(404, await page.DeleteAsync("media/sad/song.mp3").StatusAsync());
        Assert.Equal(["Calm"], Directory.GetFileSystemEntries(MediaOf(daemon)).Select(Path.GetFileName));
    }

    [Fact]
    public async Task WhatIsTooLargeOrOfAnotherKindIsRefusedWithItsCauseAndLeavesNothing()
    {
        await using var daemon = await RunAsync(AnyDisk);
        (string Path, byte[] Content, int Status, string Cause)[] cases =
        [
            ("calm/huge.jpg", [.. Jpeg, .. new byte[10_000_000]], 413, "larger than 10 MB"),
            ("calm/drawing.svg", Jpeg, 415, "not a kind of file"),
            ("calm/film.mp4", Jpeg, 415, "not a kind of file"),
            ("calm/notes.jpg", [.. "<html>not a picture</html>"u8], 415, "does not hold"),
            ("calm/song.png", Mp3, 415, "does not hold"),
            ("calm/empty.mp3", [], 415, "does not hold"),
            ("two%20words/song.mp3", Mp3, 400, "not a valid name"),
            ("song.mp3", Mp3, 404, "nothing at this address"),
        ];
        foreach (var (path, content, status, cause) in cases)
        {
            using var response = await daemon.Page.PutAsync($"media/{path}", content);
            Assert.Equal((path, status), (path, (int)response.StatusCode));
            Assert.Contains(cause, await response.Content.ReadAsStringAsync());
        }

        Assert.Empty(Directory.GetFileSystemEntries(MediaOf(daemon)));
    }

    [Fact]
    public async Task NothingIsAddedPastTheTotalThroughALinkOrWhereCalibratingIsForbidden()
    {
        await using var daemon = await RunAsync(AnyDisk);
        using var elsewhere = new TempFolder();
        var film = daemon.Store("media/calm/film.mp4", [1]);
        Directory.CreateSymbolicLink(
            Path.Combine(MediaOf(daemon), "sad"),
            Path.GetDirectoryName(elsewhere.File("any"))!
        );
        Assert.Equal(400, await daemon.Page.PutAsync("media/sad/song.mp3", Mp3).StatusAsync());
        using (var sparse = File.OpenWrite(film))
        {
            sparse.SetLength(300_000_000);
        }

        Assert.Equal(507, await daemon.Page.PutAsync("media/calm/song.mp3", Mp3).StatusAsync());
        await daemon.RunAsync("commands.allow = ['pause']");
        Assert.Equal(403, await daemon.Page.DeleteAsync("media/calm/film.mp4").StatusAsync());
        Assert.True(File.Exists(film));
    }

    [Fact]
    public async Task AnUploadThatBreaksOffLeavesNoFileAndTheNextOneWorks()
    {
        await using var daemon = await RunAsync(AnyDisk);
        using (var phone = new TcpClient())
        {
            await phone.ConnectAsync(IPAddress.Loopback, daemon.Page.Port);
            const string Half = "PUT /media/calm/half.mp3 HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000\r\n\r\n";
            await phone.GetStream().WriteAsync((byte[])[.. Encoding.ASCII.GetBytes(Half), .. Mp3]);
            await Wait.UntilAsync(() => File.Exists(Path.Combine(MediaOf(daemon), ".upload")), "the upload to begin");
        }

        while (await daemon.Page.PutAsync("media/calm/whole.mp3", Mp3).StatusAsync() == 409)
        {
            await Task.Delay(10);
        }

        var files = Directory.GetFiles(MediaOf(daemon), "*", SearchOption.AllDirectories);
        Assert.Equal(["whole.mp3"], files.Select(Path.GetFileName));
    }

    private static string MediaOf(HostedDaemon daemon) => Path.Combine(daemon.StateDir, "media");

    private static async Task<HostedDaemon> RunAsync(string config)
    {
        var daemon = new HostedDaemon { ServesPage = true };
        await daemon.RunAsync(config);
        return daemon;
    }
}
