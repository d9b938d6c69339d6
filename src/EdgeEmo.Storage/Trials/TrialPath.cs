using EdgeEmo.Core;

namespace EdgeEmo.Storage.Trials;

/// <summary>Finds the recording that a table names, also where the table was typed on Windows.</summary>
internal static class TrialPath
{
    public static string Resolve(string folder, string written)
    {
        if (written.Length == 0)
        {
            throw new InputException("the file is missing. Name the recording that holds this trial.");
        }

        var slashed = written.Replace('\\', '/');
        var wanted = Path.GetFullPath(slashed, folder);
        if (Path.GetFullPath(written, folder) is var literal && File.Exists(literal))
        {
            return literal;
        }

        var found = FindInAnyCase(wanted);
        if (File.Exists(found))
        {
            return found;
        }

        var isFromWindows = !OperatingSystem.IsWindows() && written is [_, ':', '\\' or '/', ..] or ['\\', '\\', ..];
        throw new InputException(
            found is not null ? $"the file {Names.Quote(written)} is a folder. Name a recording in it."
            : isFromWindows
                ? $"the file {Names.Quote(written)} is on a Windows drive. Give its path relative to the table."
            : $"the file {Names.Quote(written)} does not exist in {Path.GetDirectoryName(wanted)}. Paths are relative to the table, or absolute."
        );
    }

    private static string? FindInAnyCase(string path)
    {
        if (Path.Exists(path))
        {
            return path;
        }

        if (
            path.Length > 4096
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
        return matches.Count <= 1
            ? matches.FirstOrDefault()
            : matches.Find(entry => Path.GetFileName(entry) == name)
                ?? throw new InputException(
                    $"{Names.Quote(name)} could be {string.Join(" or ", matches)}. Give its exact letter case."
                );
    }
}
