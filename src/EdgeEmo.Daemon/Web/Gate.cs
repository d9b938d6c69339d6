using System.Net;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web;

/// <summary>Decides who is served: the right Host, no other site's doing, and away from loopback the token.</summary>
internal sealed class Gate(WebSettings settings, AccessToken token)
{
    private const int CookieSeconds = 365 * 24 * 60 * 60;

    private static readonly string Machine = Environment.MachineName;

    /// <summary>What the form for the passphrase needs, and what browsers fetch without their cookies.</summary>
    private static readonly string[] OpenPaths =
    [
        "/login",
        "/css/base.css",
        "/css/login.css",
        "/js/dom.js",
        "/js/login.js",
        "/app.webmanifest",
        "/icon.svg",
        "/icon-192.png",
        "/icon-512.png",
    ];

    private readonly HashSet<string> _names = new(
        settings.NeedsToken ? ["localhost", Machine, Machine + ".local", .. settings.Hosts] : ["localhost"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Throws a <see cref="RefusalException"/>, or lets the request in.</summary>
    public void Check(HttpContext context)
    {
        var request = context.Request;
        var host = request.Headers.Host.ToString();
        if (!IsOwnName(new HostString(host).Host))
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden,
                "The page is not served under this name. "
                    + "Use its IP address, or add the name to web.hosts in config.toml."
            );
        }

        if (IsFromAnotherSite(request, host))
        {
            throw new RefusalException(StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
        }

        var isGuarded = settings.NeedsToken && !OpenPaths.Contains(request.Path.Value);

        // On loopback the link is not needed to get in, but it still signs the browser in for the settings.
        if (isGuarded || token.Matches(request.Query["token"]))
        {
            CheckToken(context);
        }
    }

    public void SignIn(HttpContext context) =>
        context.Response.Headers.SetCookie =
            $"{CookieOf(context)}={token.Value}; Max-Age={CookieSeconds}; Path=/; HttpOnly; SameSite=Lax";

    public bool HasToken(HttpContext context) =>
        token.Matches(context.Request.Query["token"])
        || token.Matches(context.Request.Cookies[CookieOf(context)])
        || token.Matches(BearerOf(context.Request));

    /// <summary>Throws a <see cref="RefusalException"/> unless the request has the token.</summary>
    public void CheckToken(HttpContext context)
    {
        var request = context.Request;
        if (token.Matches(request.Query["token"]))
        {
            SignIn(context);
        }
        else if (!HasToken(context))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new RefusalException(
                StatusCodes.Status401Unauthorized,
                settings.Passphrase is null
                    ? "This page needs its link. "
                        + "Run 'sudo edgeemo page' on the device, and open the link or scan the QR code."
                    : "This page needs its passphrase. Load it again to enter that."
            );
        }
    }

    // Browsers share cookies between ports, and one machine may run several daemons.
    private static string CookieOf(HttpContext context) => $"edgeemo-{context.Connection.LocalPort}";

    private static bool IsFromAnotherSite(HttpRequest request, string host)
    {
        var origin = request.Headers.Origin.ToString();
        if (origin.Length > 0)
        {
            return !origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase)
                && !origin.Equals($"https://{host}", StringComparison.OrdinalIgnoreCase);
        }

        // Pictures and scripts are fetched with no Origin.
        // Another site may link to the page, but load nothing from it.
        var isFromElsewhere = request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        return isFromElsewhere && request.Path != "/";
    }

    // A name can be pointed at this machine by whoever owns it (DNS rebinding); an address cannot.
    private bool IsOwnName(string host) =>
        IPAddress.TryParse(host, out var address)
            ? settings.NeedsToken || IPAddress.IsLoopback(address)
            : _names.Contains(host) || (settings.NeedsToken && IsNumberedName(host));

    // Avahi calls the second raspberrypi on a network raspberrypi-2.local.
    private static bool IsNumberedName(string host) =>
        host.Split('.') is [var name, var domain]
        && domain.Equals("local", StringComparison.OrdinalIgnoreCase)
        && name.StartsWith(Machine + "-", StringComparison.OrdinalIgnoreCase)
        && ushort.TryParse(name[(Machine.Length + 1)..], out _);

    private static string? BearerOf(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ') is ["Bearer", var offered] ? offered : null;
}
