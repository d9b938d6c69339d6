using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Storage.Files;
using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web.Routes;

/// <summary>
/// <c>/media</c> lists the user's pictures, music and video for each emotion, and
/// <c>/media/&lt;emotion&gt;/&lt;file&gt;</c> sends one.
/// </summary>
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
            IReadOnlyList<MediaFile> files =
            [
                .. ServedFolder.Folders(new DirectoryInfo(_root)).Take(MaxFolders).SelectMany(FilesIn),
            ];
            context.Response.ContentType = "application/json";
            await context.Response.Body.WriteAsync(Wire.Bytes(files), context.RequestAborted);
            return;
        }

        var file = ServedFolder.Find(_root, path);
        var type = ContentTypeOf(file) ?? throw RefusalException.NotFound();
        await using var content = Disk.Instance.OpenRead(file.FullName);
        await ServedFolder.SendAsync(context, content, type);
    }

    // Not SVG, which can carry a script.
    private static string? ContentTypeOf(FileInfo file)
    {
        var extension = file.Extension.TrimStart('.').ToLowerInvariant();
        return extension switch
        {
            "jpg" or "jpeg" => "image/jpeg",
            "png" or "gif" or "webp" or "avif" or "bmp" => $"image/{extension}",
            "mp3" => "audio/mpeg",
            "m4a" => "audio/mp4",
            "ogg" or "oga" or "opus" => "audio/ogg",
            "wav" or "flac" or "aac" => $"audio/{extension}",
            "mp4" or "m4v" or "mov" => "video/mp4",
            "webm" => "video/webm",
            _ => null,
        };
    }

    private static IEnumerable<MediaFile> FilesIn(DirectoryInfo folder) =>
        ServedFolder
            .Files(folder)
            .Where(file => ContentTypeOf(file) is not null)
            .Take(MaxFilesPerFolder)
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .Select(file => Describe(folder, file));

    private static MediaFile Describe(DirectoryInfo folder, FileInfo file) =>
        new(
            Label: Core.Names.Normalize(folder.Name.ToLowerInvariant()).Trim(),
            Kind: ContentTypeOf(file)!.Split('/')[0],
            Url: $"media/{Uri.EscapeDataString(folder.Name)}/{Uri.EscapeDataString(file.Name)}"
        );
}
