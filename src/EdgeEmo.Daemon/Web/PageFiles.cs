using Microsoft.AspNetCore.Http;

namespace EdgeEmo.Daemon.Web;

/// <summary>The page's own files, which are part of the program.</summary>
internal static class PageFiles
{
    public const string ResourcePrefix = "page/";

    public static async Task ServeAsync(HttpContext context, string path)
    {
        var resource = ResourcePrefix + (path.Length == 0 ? "index.html" : path);
        var contentType = Path.GetExtension(resource) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".svg" => "image/svg+xml",
            ".png" => "image/png",
            ".webmanifest" => "application/manifest+json",
            _ => throw RefusalException.NotFound(),
        };
        var assembly = typeof(PageFiles).Assembly;
        if (!assembly.GetManifestResourceNames().Contains(resource))
        {
            throw RefusalException.NotFound();
        }

        await using var file = assembly.GetManifestResourceStream(resource)!;
        context.Response.ContentType = contentType;
        context.Response.ContentLength = file.Length;
        await file.CopyToAsync(context.Response.Body, context.RequestAborted);
    }
}
