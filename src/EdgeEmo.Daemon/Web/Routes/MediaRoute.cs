using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Storage.Files;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary><c>/media</c> lists the user's pictures, music and video for each emotion; <c>/media/&lt;emotion&gt;/&lt;file&gt;</c> sends one.</summary>
internal sealed class MediaRoute(WebSettings settings, DeviceSettings device) : IRoute
{
    private const int MaxFolders = 64;
    private const int MaxFilesPerFolder = 200;

    private readonly string _root = settings.MediaDir ?? Path.Combine(device.StateDir, "media");

    public string Name => "media";

    public async Task ServeAsync(HttpContext context, string[] path)
    {
        if (path.Length == 0)
        {
            context.Response.ContentType = "application/json";
            await context.Response.Body.WriteAsync(Json.Bytes(List()), context.RequestAborted);
            return;
        }

        var file = ServedFolder.Find(_root, path);
        var type = TypeOf(file) ?? throw RefusalException.NotFound();
        await using var content = Disk.Instance.OpenRead(file.FullName);
        await ServedFolder.SendAsync(context, content, type);
    }

    // Not SVG, which can carry a script.
    private static string? TypeOf(FileInfo file) =>
        file.Extension.ToLowerInvariant() switch
        {
            ".jpg" or ".jpeg" => "image/jpeg",
            ".png" or ".gif" or ".webp" or ".avif" or ".bmp" => $"image/{file.Extension[1..].ToLowerInvariant()}",
            ".mp3" => "audio/mpeg",
            ".m4a" => "audio/mp4",
            ".ogg" or ".oga" or ".opus" => "audio/ogg",
            ".wav" or ".flac" or ".aac" => $"audio/{file.Extension[1..].ToLowerInvariant()}",
            ".mp4" or ".m4v" or ".mov" => "video/mp4",
            ".webm" => "video/webm",
            _ => null,
        };

    private JsonArray List() =>
        new([
            .. from folder in ServedFolder.Folders(new DirectoryInfo(_root)).Take(MaxFolders)
            from file in ServedFolder
                .Files(folder)
                .Where(file => TypeOf(file) is not null)
                .Take(MaxFilesPerFolder)
                .OrderBy(file => file.Name, StringComparer.Ordinal)
            select (JsonNode)
                new JsonObject
                {
                    ["label"] = folder.Name.Trim().ToLowerInvariant(),
                    ["kind"] = TypeOf(file)!.Split('/')[0],
                    ["url"] = $"media/{Uri.EscapeDataString(folder.Name)}/{Uri.EscapeDataString(file.Name)}",
                },
        ]);
}
