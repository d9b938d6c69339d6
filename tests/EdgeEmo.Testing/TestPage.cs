using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EdgeEmo.Testing;

/// <summary>A free loopback port for a daemon's page, and a client for it. Headers are <c>Name: value</c>.</summary>
public sealed class TestPage : IDisposable
{
    private readonly HttpClient _http = new(
        new SocketsHttpHandler
        {
            UseCookies = false,
            UseProxy = false,
            Expect100ContinueTimeout = Wait.Deadline,
        }
    )
    {
        Timeout = Wait.Deadline,
    };

    public int Port { get; } = Loopback.FreePort();

    public string Address => $"127.0.0.1:{Port}";

    public string Url => $"http://{Address}/";

    /// <summary>Returns once the headers are there. The path is sent exactly as written.</summary>
    public Task<HttpResponseMessage> GetAsync(string path, params string[] headers) =>
        SendAsync(HttpMethod.Get, path, content: null, headers);

    public Task<HttpResponseMessage> PostAsync(string path, string body, params string[] headers) =>
        SendAsync(HttpMethod.Post, path, new StringContent(body), headers);

    /// <summary>Like curl, it sends the content only once the server has agreed to take it.</summary>
    public Task<HttpResponseMessage> PutAsync(string path, byte[] content) =>
        SendAsync(HttpMethod.Put, path, new ByteArrayContent(content), ["Expect: 100-continue"]);

    public Task<HttpResponseMessage> DeleteAsync(string path) => SendAsync(HttpMethod.Delete, path, content: null, []);

    /// <summary>A browser that has asked for a path and reads nothing.</summary>
    public async Task<Socket> ConnectAsync(string path)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
        {
            ReceiveBufferSize = 1024,
        };
        await socket.ConnectAsync(IPAddress.Loopback, Port);
        await socket.SendAsync(Encoding.ASCII.GetBytes($"GET /{path} HTTP/1.1\r\nHost: localhost\r\n\r\n"));
        return socket;
    }

    public void Dispose() => _http.Dispose();

    private Task<HttpResponseMessage> SendAsync(HttpMethod method, string path, HttpContent? content, string[] headers)
    {
        var asWritten = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        var request = new HttpRequestMessage(method, new Uri(Url + path, asWritten)) { Content = content };
        foreach (var header in headers)
        {
            var parts = header.Split(": ", 2);
            request.Headers.TryAddWithoutValidation(parts[0], parts[1]);
        }

        return _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }
}
