using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// Files under a folder. A request's words are only ever compared with what the folder lists, never made into a path,
/// and links are not listed, so nothing outside can be named.
/// </summary>
internal static class ServedFolder
{
    private static readonly EnumerationOptions Plain = new()
    {
        AttributesToSkip = FileAttributes.ReparsePoint | FileAttributes.Hidden,
    };

    public static IEnumerable<DirectoryInfo> Folders(DirectoryInfo? folder) =>
        folder is { Exists: true } ? folder.EnumerateDirectories("*", Plain) : [];

    /// <summary>Pipes and devices have no length, and opening one could wait for ever.</summary>
    public static IEnumerable<FileInfo> Files(DirectoryInfo? folder) =>
        folder is { Exists: true } ? folder.EnumerateFiles("*", Plain).Where(file => file.Length > 0) : [];

    public static FileInfo Find(string root, string[] path)
    {
        var folder = path.SkipLast(1)
            .Aggregate((DirectoryInfo?)new DirectoryInfo(root), (parent, name) =>
                Folders(parent).FirstOrDefault(child => child.Name == name)
            );
        return Files(folder).FirstOrDefault(file => file.Name == path.LastOrDefault())
            ?? throw RefusalException.NotFound();
    }

    /// <summary>A file that is still growing is sent as it was when it was opened.</summary>
    public static async Task SendAsync(HttpContext context, Stream file, string contentType)
    {
        const int ChunkBytes = 16 * 1024;
        (file.Position, var end) = ChooseRange(context, file.Length);
        var response = context.Response;
        (response.ContentType, response.ContentLength, response.Headers.AcceptRanges) = (
            contentType,
            end - file.Position,
            "bytes"
        );
        await response.StartAsync(context.RequestAborted);
        while (file.Position < end)
        {
            var chunk = response.BodyWriter.GetMemory(ChunkBytes);
            var count = (int)Math.Min(chunk.Length, end - file.Position);
            file.ReadExactly(chunk.Span[..count]);
            response.BodyWriter.Advance(count);
            await response.BodyWriter.FlushAsync(context.RequestAborted);
        }
    }

    // Safari plays no sound or video from a server without ranges.
    private static (long Start, long End) ChooseRange(HttpContext context, long length)
    {
        if (
            !RangeHeaderValue.TryParse(context.Request.Headers.Range.ToString(), out var header)
            || header.Ranges.ToArray() is not [var range]
        )
        {
            return (0, length);
        }

        var (start, end) = range.From is { } from
            ? (from, Math.Min(range.To ?? length, length - 1) + 1)
            : (Math.Max(0, length - range.To!.Value), length);
        if (start >= end)
        {
            context.Response.Headers.ContentRange = $"bytes */{length}";
            throw new RefusalException(StatusCodes.Status416RangeNotSatisfiable, $"The file has {length} bytes.");
        }

        (context.Response.StatusCode, context.Response.Headers.ContentRange) = (
            StatusCodes.Status206PartialContent,
            $"bytes {start}-{end - 1}/{length}"
        );
        return (start, end);
    }
}
