using EdgeEmo.Core;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Storage.Text;

namespace EdgeEmo.Copying;

/// <summary>The key files at the top of a stick, which may be anybody's.</summary>
internal static class StickKeyFiles
{
    private const int MaxFiles = 100;
    private const int MaxBytes = 16 * 1024;

    private static readonly EnumerationOptions AnyCase = new()
    {
        MatchCasing = MatchCasing.CaseInsensitive,
        AttributesToSkip = FileAttributes.ReparsePoint,
    };

    /// <summary>Refuses a stick unless a line of one of them is the key.</summary>
    public static void Check(string stick, StickKey key)
    {
        if (!Directory.Exists(stick))
        {
            throw new InputException($"There is no folder {stick}. Name the one where the stick is mounted.");
        }

        // Notepad adds .txt, a browser adds (1), and each of several devices may have a file of its own.
        var files = new DirectoryInfo(stick).EnumerateFiles($"{StickKey.FileStem}*", AnyCase).Take(MaxFiles).ToList();
        if (files.Count == 0)
        {
            throw new InputException($"The stick has no {StickKey.FileName} at its top, so it got nothing.");
        }

        if (!files.SelectMany(LinesOf).Any(key.Matches))
        {
            throw new InputException(
                $"The stick's {StickKey.FileName} does not hold this study's key as plain text, so it got nothing."
            );
        }
    }

    private static string[] LinesOf(FileInfo file)
    {
        try
        {
            return file.Length == 0 ? [] : TextFile.ReadAll(file.FullName, MaxBytes).Split('\n');
        }
        catch (InputException)
        {
            return [];
        }
    }
}
