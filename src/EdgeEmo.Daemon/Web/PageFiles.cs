using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace EdgeEmo.Daemon.Web;

/// <summary>The page's own files, which are part of the program. A browser gets them compressed.</summary>
internal static class PageFiles
{
    public const string ResourcePrefix = "page/";

    private const string Gzip = "gzip";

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
        context.Response.Headers.Vary = HeaderNames.AcceptEncoding;
        using var packed = TakesGzip(context.Request) ? Pack(file) : null;
        if (packed is not null)
        {
            context.Response.Headers.ContentEncoding = Gzip;
        }

        var body = packed ?? file;
        context.Response.ContentLength = body.Length;
        await body.CopyToAsync(context.Response.Body, context.RequestAborted);
    }

    private static bool TakesGzip(HttpRequest request) =>
        StringWithQualityHeaderValue.TryParseList(request.Headers.AcceptEncoding, out var encodings)
        && encodings.Any(encoding => encoding.Value == Gzip && encoding.Quality != 0);

    private static MemoryStream Pack(Stream file)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            file.CopyTo(gzip);
        }

        packed.Position = 0;
        return packed;
    }
}
