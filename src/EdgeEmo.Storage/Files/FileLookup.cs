using EdgeEmo.Core;

namespace EdgeEmo.Storage.Files;

/// <summary>
/// Finds a file whose name was typed in another spelling than the disk has, as with accents in names from a Mac.
/// </summary>
public static class FileLookup
{
    private const int MaxPathLength = 4096;

    /// <summary>The path as the disk spells it, or as it was given if nothing is there.</summary>
    public static string InAnySpelling(string path) =>
        path.Length == 0 || path.Contains('\0') || Path.Exists(path)
            ? path
            : Find(Path.GetFullPath(path), StringComparer.Ordinal) ?? path;

    /// <summary>Also in any letter case, as on Windows. Null if nothing is there.</summary>
    internal static string? InAnySpellingAndCase(string fullPath) => Find(fullPath, StringComparer.OrdinalIgnoreCase);

    private static string? Find(string path, StringComparer comparer)
    {
        if (Path.Exists(path))
        {
            return path;
        }

        if (
            path.Length > MaxPathLength
            || Path.GetDirectoryName(path) is not { } parent
            || Find(parent, comparer) is not { } folder
            || !Directory.Exists(folder)
        )
        {
            return null;
        }

        static string NameOf(string entry) => Names.Normalize(Path.GetFileName(entry));

        var name = NameOf(path);
        var matches = Directory
            .EnumerateFileSystemEntries(folder, "*", new EnumerationOptions { AttributesToSkip = 0 })
            .Where(entry => comparer.Equals(NameOf(entry), name))
            .Order(StringComparer.Ordinal)
            .ToList();
        if (matches.Count <= 1)
        {
            return matches.FirstOrDefault();
        }

        var inSameCase = matches.FindAll(entry => NameOf(entry) == name);
        return matches.Find(entry => Path.GetFileName(entry) == Path.GetFileName(path))
            ?? (inSameCase is [var only] ? only : null)
            ?? throw new InputException(
                $"{Names.Quote(name)} could be {string.Join(" or ", matches)}. Give its exact letter case and spelling."
            );
    }
}
