using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Cli;

internal static class OutputPath
{
    /// <summary>
    /// Refuses a place that cannot take a file, and a file that the command reads, by whatever links it is reached.
    /// </summary>
    public static void Check(string path, IEnumerable<string?> inputs)
    {
        var target = Resolved(AtomicFile.CheckTarget(path));
        var files = inputs.OfType<string>().Distinct().Select(FileLookup.InAnySpelling).Where(File.Exists);
        if (files.Any(file => Resolved(file) == target))
        {
            throw new InputException($"Cannot write {path}: it is one of the inputs. Name a new file.");
        }
    }

    /// <summary>The full path with every link in it followed, those among its folders too.</summary>
    private static string Resolved(string path)
    {
        var full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var entry = new FileInfo(Path.Combine(Resolved(folder), Path.GetFileName(full)));
        if (entry.LinkTarget is null)
        {
            return entry.FullName;
        }

        var target = entry.ResolveLinkTarget(returnFinalTarget: true)!;
        return Resolved(Path.TrimEndingDirectorySeparator(target.FullName));
    }
}
