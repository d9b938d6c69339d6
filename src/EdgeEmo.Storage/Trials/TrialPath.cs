using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Trials;

/// <summary>Finds the recording that a table names, also where the table was typed on Windows or a Mac.</summary>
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
        var literal = Path.GetFullPath(written, folder);
        if (File.Exists(literal))
        {
            return literal;
        }

        var found = FileLookup.InAnySpellingAndCase(wanted);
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
}
