namespace EdgeEmo.Testing;

/// <summary>A daemon with its page on a free loopback port.</summary>
public sealed class PageDaemon : IDisposable
{
    private readonly string _config;
    private readonly string _source;
    private double _speed;

    private PageDaemon(TestDaemon daemon, string config, double speed, string source)
    {
        (Daemon, _config, _speed, _source) = (daemon, config, speed, source);
        Http = new HttpClient(new SocketsHttpHandler { UseCookies = false, UseProxy = false })
        {
            BaseAddress = new Uri(Url),
            Timeout = Wait.Deadline,
        };
    }

    public TestDaemon Daemon { get; }

    public int Port { get; } = Loopback.FreePort();

    public string Url => $"http://127.0.0.1:{Port}/";

    public HttpClient Http { get; }

    public static async Task<PageDaemon> StartAsync(string config = "", double speed = 1, string source = "sim")
    {
        var page = new PageDaemon(await TestDaemon.PrepareAsync(), config, speed, source);
        try
        {
            await page.RestartAsync();
            return page;
        }
        catch
        {
            page.Dispose();
            throw;
        }
    }

    public async Task RestartAsync(double? speed = null)
    {
        _speed = speed ?? _speed;
        await Daemon.RunAsync(_config, "--source", _source, "--speed", $"{_speed}", "--web", $"127.0.0.1:{Port}");
        await Daemon.Process.WaitForLogAsync(Url);
    }

    /// <summary>Writes a file under the daemon's state folder, and gives its full path.</summary>
    public string Store(string relativePath, byte[] content)
    {
        var path = Path.Combine(Daemon.StateDir, relativePath);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, content);
        return path;
    }

    public void Dispose()
    {
        Http.Dispose();
        Daemon.Dispose();
    }
}
