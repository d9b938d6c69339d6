using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Storage.Studies;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/recordings/&lt;file&gt;</c> downloads a file that the <c>recordings</c> request lists.</summary>
internal sealed class RecordingsRoute(StudyFolder study, CommandSettings commands) : IRoute
{
    public string Name => "recordings";

    /// <summary>For every route that gives out recordings.</summary>
    public static void CheckAllowed(CommandSettings commands)
    {
        if (!commands.Allows(Actions.Recordings.Name))
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden,
                "Recordings are not given out on this device: see commands.allow in its configuration."
            );
        }
    }

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        CheckAllowed(commands);
        if (path.Length != 1)
        {
            throw RefusalException.NotFound();
        }

        var name = ServedFolder.Find(study.Folder, path).Name;
        await using var file = study.OpenFile(name) ?? throw RefusalException.NotFound();
        context.Response.Headers.ContentDisposition = "attachment";
        await ServedFolder.SendAsync(context, file, "application/octet-stream");
    }
}
