using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Storage.Studies;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/recordings/&lt;file&gt;</c> downloads one of the files that the <c>recordings</c> request lists.</summary>
internal sealed class RecordingsRoute(StudyFolder study, RequestRouter router) : IRoute
{
    public string Name => "recordings";

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        if (!router.RemoteActions.Contains("recordings"))
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden,
                "Recordings are not given out on this device: see commands.allow in its configuration."
            );
        }

        await using var file = (path is [_] ? study.OpenFile(ServedFolder.Find(study.Folder, path).Name) : null)
            ?? throw RefusalException.NotFound();
        context.Response.Headers.ContentDisposition = "attachment";
        await ServedFolder.SendAsync(context, file, "application/octet-stream");
    }
}
