using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/request/&lt;action&gt;</c>: the same request, limits and answer as on MQTT.</summary>
internal sealed class RequestRoute(RequestRouter router, Gate gate) : IRoute
{
    public string Name => "request";

    public IReadOnlyList<string> Methods => [HttpMethods.Post];

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        var action = string.Join('/', path);
        var needsToken = router.NeedsToken(action);
        if (needsToken)
        {
            gate.CheckToken(context);
        }

        // Kestrel refuses a body over the limit for a request.
        using var payload = new MemoryStream();
        await context.Request.BodyReader.CopyToAsync(payload, context.RequestAborted);
        var response = await router.HandleAsync(action, payload.ToArray(), hasToken: needsToken);
        context.Response.ContentType = "application/json";
        await context.Response.Body.WriteAsync(Wire.Bytes(response), context.RequestAborted);
    }
}
