using System.Net.Sockets;
using EdgeEmo.Daemon.Web.Routes;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Wifi;

/// <summary>
/// <c>/wifi</c> gives the Wi-Fi's status, and with a name and a password joins that network. The daemon only passes
/// this on: the hotspot's service checks and does it.
/// </summary>
internal sealed class WifiRoute(HotspotSocket hotspot, TimeProvider clock) : IRoute
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public string Name => "wifi";

    public IReadOnlyList<string> Methods => [HttpMethods.Post];

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        using var request = new MemoryStream();
        await context.Request.BodyReader.CopyToAsync(request, context.RequestAborted);
        var answer = await AskAsync(request.ToArray());
        if (!answer.StartsWith('{'))
        {
            throw new RefusalException(StatusCodes.Status400BadRequest, answer);
        }

        context.Response.ContentType = "application/json";
        await context.Response.WriteAsync(answer, context.RequestAborted);
    }

    private async Task<string> AskAsync(byte[] request)
    {
        using var deadline = new CancellationTokenSource(Patience, clock);
        try
        {
            return await hotspot.AskAsync(request, deadline.Token);
        }
        catch (Exception failure) when (failure is SocketException or IOException or OperationCanceledException)
        {
            throw new RefusalException(
                StatusCodes.Status503ServiceUnavailable,
                "The hotspot's service does not answer. On the device, 'journalctl -u edgeemo-hotspot' says why."
            );
        }
    }
}
