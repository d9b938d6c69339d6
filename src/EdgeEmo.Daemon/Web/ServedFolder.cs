using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// Files under a folder. A request's words are only ever compared with what the folder lists, never made into a
/// path, and links are not listed, so nothing outside can be named.
/// </summary>
internal static class ServedFolder
{
    private const int ChunkBytes = 16 * 1024;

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
        DirectoryInfo? folder = new(root);
        foreach (var name in path.SkipLast(1))
        {
            folder = Folders(folder).FirstOrDefault(child => child.Name == name);
        }

        return Files(folder).FirstOrDefault(file => file.Name == path.LastOrDefault())
            ?? throw RefusalException.NotFound();
    }

    /// <summary>A file that is still growing is sent as it was when it was opened.</summary>
    public static async Task SendAsync(HttpContext context, Stream file, string contentType)
    {
        var (start, end) = ChooseRange(context, file.Length);
        file.Position = start;
        var response = context.Response;
        response.ContentType = contentType;
        response.ContentLength = end - start;
        response.Headers.AcceptRanges = "bytes";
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
        var asked = context.Request.Headers.Range.ToString();
        if (!RangeHeaderValue.TryParse(asked, out var header) || header.Ranges.Count != 1)
        {
            return (0, length);
        }

        var (start, end) = BoundsOf(header.Ranges.Single(), length);
        if (start >= end)
        {
            context.Response.Headers.ContentRange = $"bytes */{length}";
            throw new RefusalException(StatusCodes.Status416RangeNotSatisfiable, $"The file has {length} bytes.");
        }

        context.Response.StatusCode = StatusCodes.Status206PartialContent;
        context.Response.Headers.ContentRange = $"bytes {start}-{end - 1}/{length}";
        return (start, end);
    }

    /// <summary>The first byte, and the one after the last.</summary>
    private static (long Start, long End) BoundsOf(RangeItemHeaderValue range, long length)
    {
        if (range.From is { } first)
        {
            var last = Math.Min(range.To ?? length, length - 1);
            return (first, last + 1);
        }

        // "-500" asks for the last 500 bytes.
        return (Math.Max(0, length - range.To!.Value), length);
    }
}
