using System.Net;
using System.Net.Sockets;
using System.Text;

namespace EdgeEmo.Tests.Web;

internal static class PageRequests
{
    /// <summary>Returns once the headers are there. The path is sent exactly as written.</summary>
    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public static Task<HttpResponseMessage> GetAsync(this PageDaemon page, string path, params string[] headers) =>
        SendAsync(page, path, null, headers);

    public static Task<HttpResponseMessage> PostAsync(
        this PageDaemon page,
        string path,
        string body,
        params string[] headers
    ) => SendAsync(page, path, body, headers);

    public static async Task<int> StatusAsync(this Task<HttpResponseMessage> request)
    {
        using var response = await request;
        return (int)response.StatusCode;
    }

    public static async Task<string> TextAsync(this Task<HttpResponseMessage> request)
    {
        using var response = await request;
        return await response.Content.ReadAsStringAsync();
    }

    /// <summary>A browser that has asked for a path and reads nothing.</summary>
    public static async Task<Socket> ConnectAsync(this PageDaemon page, string path)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)
        {
            ReceiveBufferSize = 1024,
        };
        await socket.ConnectAsync(IPAddress.Loopback, page.Port);
        await socket.SendAsync(Encoding.ASCII.GetBytes($"GET /{path} HTTP/1.1\r\nHost: localhost\r\n\r\n"));
        return socket;
    }

    private static Task<HttpResponseMessage> SendAsync(PageDaemon page, string path, string? body, string[] headers)
    {
        var address = new Uri(
            page.Url + path,
            new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true }
        );
        var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, address)
        {
            Content = body is null ? null : new StringContent(body),
        };
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        return page.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }
}
