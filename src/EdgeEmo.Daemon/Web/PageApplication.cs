using EdgeEmo.Daemon.Web.Routes;
using EdgeEmo.Storage.Files;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// The way of every request: the security headers, the gate, then a route or one of the page's own files.
/// </summary>
internal sealed class PageApplication(Gate gate, WebSettings settings, IEnumerable<IRoute> routes)
    : IHttpApplication<HttpContext>
{
    /// <summary>Trusted types with no policy make it an error for a script to turn any text into markup.</summary>
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; media-src 'self'; "
        + "connect-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    private readonly Dictionary<string, IRoute> _routes = routes.ToDictionary(route => route.Name);

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public async Task ProcessRequestAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            gate.Check(context);
            await RouteAsync(context);
        }
        catch (RefusalException refusal)
            when (refusal.Status == StatusCodes.Status401Unauthorized
                && settings.Passphrase is not null
                && context.Request.Path == "/"
            )
        {
            context.Response.StatusCode = refusal.Status;
            await PageFiles.ServeAsync(context, "login.html");
        }
        catch (Exception failure) when (!context.Response.HasStarted && StatusOf(failure) is { } status)
        {
            await RefusalPage.WriteAsync(context, status, failure.Message);
        }
    }

    private static int? StatusOf(Exception failure) =>
        failure switch
        {
            RefusalException refusal => refusal.Status,
            BadHttpRequestException malformed => malformed.StatusCode,
            _ => Disk.IsFailure(failure) ? StatusCodes.Status500InternalServerError : null,
        };

    private Task RouteAsync(HttpContext context)
    {
        // A path starts with a slash, so its first part is empty.
        var path = (context.Request.Path.Value ?? "").Split('/')[1..];
        var route = path.Length > 0 ? _routes.GetValueOrDefault(path[0]) : null;
        var methods = route?.Methods ?? [HttpMethods.Get];
        if (!methods.Contains(context.Request.Method))
        {
            context.Response.Headers.Allow = string.Join(", ", methods);
            throw new RefusalException(
                StatusCodes.Status405MethodNotAllowed,
                $"Use {string.Join(" or ", methods)} here."
            );
        }

        return route is null
            ? PageFiles.ServeAsync(context, string.Join('/', path))
            : route.ServeAsync(context, path[1..]);
    }
}
