using System.Text;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Daemon.Messaging;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary>The key file for a USB stick. It opens the recordings, so it has the same guard as they do.</summary>
internal sealed class StickKeyRoute(CopySettings copies, CommandSettings commands) : IRoute
{
    public string Name => StickKey.FileName;

    public Task ServeAsync(HttpContext context, string[] path)
    {
        if (copies.Key is not { } key || path.Length > 0 || !commands.Allows(Actions.Recordings.Name))
        {
            throw RefusalException.NotFound();
        }

        context.Response.Headers.ContentDisposition = "attachment";
        var file = new MemoryStream(Encoding.UTF8.GetBytes($"{key.Text}\n"));
        return ServedFolder.SendAsync(context, file, "text/plain; charset=utf-8");
    }
}
