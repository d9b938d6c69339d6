using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Benchmarks;

/// <summary>Does to a daemon what a phone does.</summary>
internal sealed class PageVisitor(string stateDir) : IDisposable
{
    private readonly TestPage _page = new();

    public string Address => _page.Address;

    public void Dispose() => _page.Dispose();

    /// <summary>Fetches every file of the page, compressed as for a browser.</summary>
    public async Task LoadPageAsync()
    {
        foreach (var resource in typeof(PageFiles).Assembly.GetManifestResourceNames())
        {
            if (resource.Split(PageFiles.ResourcePrefix) is ["", var path])
            {
                await DownloadAsync(path);
            }
        }
    }

    /// <summary>Reads the answer to its end, and gives its size in bytes.</summary>
    public async Task<long> DownloadAsync(string path)
    {
        using var response = await _page.GetAsync(path, "Accept-Encoding: gzip");
        await using var body = await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync();
        var buffer = new byte[64 * 1024];
        var total = 0L;
        while (await body.ReadAsync(buffer) is > 0 and var count)
        {
            total += count;
        }

        return total;
    }

    /// <summary>The <c>data</c> of a request that must succeed. Past the limit on requests, it tries again.</summary>
    public async Task<JsonNode> AskAsync(string action, string json = "{}")
    {
        var token = File.ReadAllText(Path.Combine(stateDir, "page-token")).Trim();
        while (true)
        {
            using var response = await _page.PostAsync($"request/{action}", json, $"Authorization: Bearer {token}");
            var text = await response.Content.ReadAsStringAsync();
            if (!text.Contains("Too many requests", StringComparison.Ordinal))
            {
                return JsonNode.Parse(text)!["data"] ?? throw new InvalidOperationException($"{action}: {text}");
            }

            await Task.Delay(TimeSpan.FromSeconds(0.5));
        }
    }
}
