using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary>Serves <c>/&lt;name&gt;</c> and everything below it, to requests that have passed the gate.</summary>
internal interface IRoute
{
    string Name { get; }

    IReadOnlyList<string> Methods => [HttpMethods.Get];

    /// <param name="path">The words of the path after the name.</param>
    Task ServeAsync(HttpContext context, string[] path);
}
