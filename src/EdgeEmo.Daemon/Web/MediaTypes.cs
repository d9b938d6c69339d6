using System.Text;

namespace EdgeEmo.Daemon.Web;

/// <summary>The kinds of file that a calibration can play.</summary>
internal static class MediaTypes
{
    /// <summary>Enough of a file for <see cref="KindOfContent"/>.</summary>
    public const int HeadBytes = 16;

    /// <summary>By the name's ending. Not SVG, which can carry a script.</summary>
    public static string? ContentTypeOf(string fileName)
    {
        var extension = Path.GetExtension(fileName).TrimStart('.').ToLowerInvariant();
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

    /// <summary>By the name's ending: image, audio, video or null.</summary>
    public static string? KindOf(string fileName) => ContentTypeOf(fileName)?.Split('/')[0];

    /// <summary>
    /// By a file's first bytes: image, audio or null. Browsers show a JPEG named .png, so only the kind counts.
    /// </summary>
    public static string? KindOfContent(ReadOnlySpan<byte> head)
    {
        var text = Encoding.Latin1.GetString(head);
        bool Has(string mark, int at = 0) => string.CompareOrdinal(text, at, mark, 0, mark.Length) == 0;

        if (head.Length < HeadBytes || Has("ftyphei", at: 4) || Has("ftypmif", at: 4))
        {
            // Too short for any of them, or HEIC, which few browsers show.
            return null;
        }

        var isJpeg = head is [0xFF, 0xD8, 0xFF, ..];
        if (isJpeg || Has("PNG", at: 1) || Has("GIF8") || Has("BM") || Has("WEBP", at: 8) || Has("ftypavi", at: 4))
        {
            return "image";
        }

        // A frame of MP3 or AAC begins with eleven set bits. FF FE is more often the start of a text.
        var isFrame = head is [0xFF, >= 0xE0 and < 0xFE, ..];
        var isMusic = isFrame || Has("ID3") || Has("OggS") || Has("fLaC") || Has("WAVE", at: 8) || Has("ftyp", at: 4);
        return isMusic ? "audio" : null;
    }
}
