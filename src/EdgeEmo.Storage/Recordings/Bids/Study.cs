using EdgeEmo.Core;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>The recordings of a study, each with its trials.</summary>
internal static class Study
{
    /// <summary>A folder gives its EDF and BDF files and whatever its trials.csv names; a table gives only what it names.</summary>
    public static List<(string Path, TrialRow[] Trials)> Read(string path, Action<string> warn)
    {
        var isFolder = Directory.Exists(path);
        var files = isFolder ? Directory.GetFiles(Path.GetFullPath(path)).Order(StringComparer.Ordinal).ToArray() : [];
        var table = isFolder
            ? Array.Find(files, file => Path.GetFileName(file).Equals("trials.csv", StringComparison.OrdinalIgnoreCase))
            : path;
        var trials = (
            table is null || (isFolder && HasOnlyHeadings(table)) ? [] : TrialTable.Read(table, warn)
        ).ToLookup(trial => trial.File);
        var recordings = files
            .Where(file => Path.GetExtension(file).ToLowerInvariant() is ".edf" or ".bdf")
            .Union(trials.Select(file => file.Key))
            .ToList();
        return recordings.Count > 0
            ? [.. recordings.Select(file => (file, trials[file].ToArray()))]
            : throw new InputException(
                $"{path} holds no EDF file and no trials.csv. Name the folder that the daemon records to, or a trial table."
            );
    }

    private static bool HasOnlyHeadings(string path)
    {
        using var table = DelimitedReader.Open(path);
        return !table.Read() || !table.Read();
    }
}
