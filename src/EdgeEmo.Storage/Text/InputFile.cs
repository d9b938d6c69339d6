using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Text;

/// <summary>Opens a file that the user named, and says what to do if that fails.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        var stream = OpenStream(FileLookup.InAnySpelling(path));
        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw new InputException($"{path} is a pipe or a device: save its content to a file first.");
        }

        return stream;
    }

    /// <summary>The first bytes of a stream, which is left at its start.</summary>
    public static byte[] Head(Stream stream, int maxBytes)
    {
        var head = new byte[Math.Min(stream.Length, maxBytes)];
        var length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return length == head.Length ? head : head[..length];
    }

    private static FileStream OpenStream(string path)
    {
        try
        {
            // A recorder or a spreadsheet may still have the file open.
            return new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 64 * 1024
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(WhyNotOpened(path, error), error);
        }
    }

    private static string WhyNotOpened(string path, Exception error) =>
        error switch
        {
            _ when Directory.Exists(path) => $"{path} is a folder: name a file in it.",
            FileNotFoundException or DirectoryNotFoundException => $"{path} does not exist: check the path.",
            UnauthorizedAccessException => $"{path} may not be read by this user: check its owner and permissions.",
            ArgumentException => $"{Names.Quote(path)} is not a path: name a file.",
            _ => $"{path} cannot be opened: {error.Message}",
        };
}
