using EdgeEmo.Core;

namespace EdgeEmo.Storage.Trials;

/// <summary>Finds the recording that a table names, also where the table was typed on Windows.</summary>
internal static class TrialPath
{
    private const int MaxPathLength = 4096;

    public static string Resolve(string folder, string written)
    {
        if (written.Length == 0)
        {
            throw new InputException("the file is missing. Name the recording that holds this trial.");
        }

        var slashed = written.Replace('\\', '/');
        var wanted = Path.GetFullPath(slashed, folder);
        var literal = Path.GetFullPath(written, folder);
        if (File.Exists(literal))
        {
            return literal;
        }

        var found = FindInAnyCase(wanted);
        if (File.Exists(found))
        {
            return found;
        }

        var file = $"the file {Names.Quote(written)}";
        if (found is not null)
        {
            throw new InputException($"{file} is a folder. Name a recording in it.");
        }

        var isFromWindows = written is [_, ':', '\\' or '/', ..] or ['\\', '\\', ..];
        if (isFromWindows && !OperatingSystem.IsWindows())
        {
            throw new InputException($"{file} is on a Windows drive. Give its path relative to the table.");
        }

        throw new InputException(
            $"{file} does not exist in {Path.GetDirectoryName(wanted)}. Paths are relative to the table, or absolute."
        );
    }

    private static string? FindInAnyCase(string path)
    {
        if (Path.Exists(path))
        {
            return path;
        }

        if (
            path.Length > MaxPathLength
            || Path.GetDirectoryName(path) is not { } parent
            || FindInAnyCase(parent) is not { } folder
            || !Directory.Exists(folder)
        )
        {
            return null;
        }

        var name = Path.GetFileName(path);
        var matches = Directory
            .EnumerateFileSystemEntries(folder, "*", new EnumerationOptions { AttributesToSkip = 0 })
            .Where(entry => Path.GetFileName(entry).Equals(name, StringComparison.OrdinalIgnoreCase))
            .Order(StringComparer.Ordinal)
            .ToList();
        if (matches.Count <= 1)
        {
            return matches.FirstOrDefault();
        }

        return matches.Find(entry => Path.GetFileName(entry) == name)
            ?? throw new InputException(
                $"{Names.Quote(name)} could be {string.Join(" or ", matches)}. Give its exact letter case."
            );
    }
}
