using System.IO.Compression;
using System.Text.Json.Nodes;
using EdgeEmo.Core;

namespace EdgeEmo.Tests.Web;

/// <summary>What the real program's page refuses on loopback.</summary>
public sealed class GuardTests(GuardTests.Running running) : IClassFixture<GuardTests.Running>
{
    private readonly TestDaemon _daemon = running.Daemon;
    private readonly TestPage _page = running.Daemon.Page;

    [Theory]
    [InlineData("localhost:9000", 200)]
    [InlineData("[::1]:9000", 200)]
    [InlineData("elsewhere.example", 403)]
    [InlineData("localhost.elsewhere.example", 403)]
    [InlineData("127.0.0.1.elsewhere.example", 403)]
    [InlineData("192.0.2.1", 403)]
    public async Task OnlyLoopbackNamesAreServed(string host, int status) =>
        Assert.Equal(status, await _page.GetAsync("", $"Host: {host}").StatusAsync());

    [Theory]
    [InlineData("Origin: http://elsewhere.example")]
    [InlineData("Origin: http://127.0.0.1:1")]
    [InlineData("Origin: null")]
    [InlineData("Sec-Fetch-Site: cross-site")]
    [InlineData("Sec-Fetch-Site: same-site")]
    public async Task AnotherSiteCanNeitherCommandNorListen(string header)
    {
        Assert.Equal(403, await _page.PostAsync("request/pause", "{}", header).StatusAsync());
        Assert.Equal(403, await _page.GetAsync("events", header).StatusAsync());
        Assert.False((bool)(await _daemon.OkAsync("profile"))["paused"]!);
    }

    [Fact]
    public async Task AnotherSiteMayLinkToThePage() =>
        Assert.Equal(200, await _page.GetAsync("", "Sec-Fetch-Site: cross-site").StatusAsync());

    [Theory]
    [InlineData("")]
    [InlineData("js/main.js")]
    [InlineData("nothing")]
    public async Task EveryAnswerCarriesTheStrictPolicy(string path)
    {
        using var response = await _page.GetAsync(path);
        var policy = Assert.Single(response.Headers.GetValues("Content-Security-Policy"));
        Assert.All(["default-src 'none'", "frame-ancestors 'none'", "require-trusted-types-for 'script'"], rule =>
            Assert.Contains(rule, policy)
        );
        Assert.DoesNotMatch(@"unsafe|\*|http|data:", policy);
        Assert.Equal("nosniff", Assert.Single(response.Headers.GetValues("X-Content-Type-Options")));
    }

    [Fact]
    public async Task ARequestGetsTheAnswerAndTheLimitsOfMqtt()
    {
        var ownOrigin = $"Origin: http://{_page.Address}";
        var answer = JsonNode.Parse(
            await _page.PostAsync("request/profile", """{"transaction":7}""", ownOrigin).TextAsync()
        )!;
        Assert.True(JsonNode.DeepEquals(await _daemon.OkAsync("profile"), answer["data"]));
        Assert.Equal(7, (int)answer["transaction"]!);
        Assert.Contains("Did you mean 'pause'", await _page.PostAsync("request/paws", "{}").TextAsync());
        Assert.Contains("commands.allow", await _page.PostAsync("request/calibrate", "{}").TextAsync());
        Assert.Equal(
            413,
            await _page.PostAsync("request/profile", "{}".PadRight(Limits.RequestBytes + 1)).StatusAsync()
        );
        Assert.Equal(405, await _page.GetAsync("request/pause").StatusAsync());
    }

    [Fact]
    public async Task RecordingsAreWithheldWhereTheirRequestIsNotAllowed()
    {
        _daemon.Store("recordings/trials.csv", "file,label\n"u8.ToArray());
        Assert.Equal(403, await _page.GetAsync("recordings/trials.csv").StatusAsync());
        Assert.Equal(403, await _page.GetAsync("study.zip").StatusAsync());
    }

    [Theory]
    [InlineData("../private.png")]
    [InlineData("media/../private.png")]
    [InlineData("media/..%2Fprivate.png")]
    [InlineData("media/%2e%2e/private.png")]
    [InlineData("media/Calm/..%5C..%5Cprivate.png")]
    [InlineData("media/Calm/*.png")]
    [InlineData("media/Calm/link.png")]
    [InlineData("media/linked/private.png")]
    [InlineData("media/Calm/script.svg")]
    [InlineData("media/Calm/.hidden.png")]
    [InlineData("media/Calm")]
    public async Task NothingButTheMediaFoldersOwnFilesIsServed(string path) =>
        Assert.Equal(404, await _page.GetAsync(path).StatusAsync());

    [Fact]
    public async Task MediaIsListedByEmotionAndServedUnderAnyName()
    {
        var file = Assert.Single(JsonNode.Parse(await _page.GetAsync("media").TextAsync())!.AsArray())!;
        Assert.Equal(("calm", "image"), ((string?)file["label"], (string?)file["kind"]));
        Assert.Equal("0123456789", await _page.GetAsync((string)file["url"]!).TextAsync());
    }

    [Theory]
    [InlineData("2-4", 206, "234")]
    [InlineData("7-", 206, "789")]
    [InlineData("8-9223372036854775807", 206, "89")]
    [InlineData("-2", 206, "89")]
    [InlineData("10-", 416, "The file has 10 bytes.\n")]
    [InlineData("x", 200, "0123456789")]
    public async Task MediaIsServedInRanges(string range, int status, string text)
    {
        using var response = await _page.GetAsync(
            $"media/Calm/{Uri.EscapeDataString(Running.Picture)}",
            $"Range: bytes={range}"
        );
        Assert.Equal((status, text), ((int)response.StatusCode, await response.Content.ReadAsStringAsync()));
    }

    [Fact]
    public async Task TheWholePageIsServedAndReachesABrowserInUnder200Kilobytes()
    {
        var folder = Path.Combine(Prerequisite.RepositoryRoot, "src/EdgeEmo.Daemon/Web/Static");
        var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
        var sentBytes = 0L;
        foreach (var file in files)
        {
            var path = Path.GetRelativePath(folder, file);
            Assert.Equal(File.ReadAllText(file), await _page.GetAsync(path).TextAsync());

            using var response = await _page.GetAsync(path, "Accept-Encoding: gzip, deflate");
            using var gzip = new GZipStream(await response.Content.ReadAsStreamAsync(), CompressionMode.Decompress);
            using var unpacked = new MemoryStream();
            await gzip.CopyToAsync(unpacked);
            Assert.Equal(File.ReadAllBytes(file), unpacked.ToArray());
            sentBytes += response.Content.Headers.ContentLength!.Value;
        }

        Assert.InRange(sentBytes, 1, 200_000);
    }

    public sealed class Running : IAsyncLifetime
    {
        public const string Picture = "mer & été #1 100%.PNG";

        public TestDaemon Daemon { get; } = new() { ServesPage = true };

        public async ValueTask InitializeAsync()
        {
            await Daemon.RunAsync("commands.allow = ['profile', 'pause']", "--source", "sim");
            var content = "0123456789"u8.ToArray();
            var outside = Daemon.Store("private.png", content);
            var calm = Path.GetDirectoryName(Daemon.Store($"media/Calm/{Picture}", content))!;
            Daemon.Store("media/Calm/script.svg", content);
            Daemon.Store("media/Calm/.hidden.png", content);
            File.CreateSymbolicLink(Path.Combine(calm, "link.png"), outside);
            Directory.CreateSymbolicLink(Path.Combine(calm, "../linked"), Daemon.StateDir);
        }

        public ValueTask DisposeAsync()
        {
            Daemon.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
