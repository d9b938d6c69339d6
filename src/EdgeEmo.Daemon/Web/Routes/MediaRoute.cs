using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Storage.Files;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary>
/// <c>/media</c> lists the user's pictures, music and video for each emotion.
/// <c>/media/&lt;emotion&gt;/&lt;file&gt;</c> sends, adds or deletes one; a change answers with the new list.
/// </summary>
internal sealed class MediaRoute(MediaFolder media, MediaUploads uploads, CommandSettings commands) : IRoute
{
    public string Name => "media";

    public IReadOnlyList<string> Methods { get; } = [HttpMethods.Get, HttpMethods.Put, HttpMethods.Delete];

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        if (!HttpMethods.IsGet(context.Request.Method))
        {
            await ChangeAsync(context, path);
        }
        else if (path.Length > 0)
        {
            var file = media.Find(path);
            await using var content = Disk.Instance.OpenRead(file.FullName);
            await ServedFolder.SendAsync(context, content, MediaTypes.ContentTypeOf(file.Name)!);
            return;
        }

        context.Response.ContentType = "application/json";
        await context.Response.Body.WriteAsync(Wire.Bytes(media.List()), context.RequestAborted);
    }

    private async Task ChangeAsync(HttpContext context, string[] path)
    {
        if (!commands.Allows(Actions.Calibrate.Name))
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden,
                "commands.allow does not permit 'calibrate', so its pictures and music cannot be changed."
            );
        }

        if (path is not [var label, var fileName])
        {
            throw RefusalException.NotFound();
        }

        if (HttpMethods.IsDelete(context.Request.Method))
        {
            media.Delete(path);
            return;
        }

        if (context.Request.ContentLength is not { } bytes)
        {
            throw new RefusalException(StatusCodes.Status411LengthRequired, "Send the file with its Content-Length.");
        }

        // The usual limit is that of a request, which is far smaller than a picture.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
            MediaUploads.MaxBytesByKind.Values.Max();
        try
        {
            await uploads.AddAsync(label, fileName, bytes, context.Request.Body, context.RequestAborted);
        }
        catch (InputException refusal)
        {
            throw new RefusalException(StatusCodes.Status400BadRequest, refusal.Message);
        }
    }
}
