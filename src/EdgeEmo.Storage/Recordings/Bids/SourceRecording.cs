using EdgeEmo.Core;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>A recording that is to be exported, with its trials.</summary>
internal sealed record SourceRecording(string Path, TrialRow[] Trials)
{
    /// <summary>
    /// A folder gives its EDF and BDF files and whatever its trials.csv names; a table gives only what it names.
    /// </summary>
    public static List<SourceRecording> FindAll(string study, Action<string> warn)
    {
        var isFolder = Directory.Exists(study);
        var files = isFolder ? FilesIn(study) : [];
        var trials = isFolder ? TrialsAmong(files, warn) : TrialTable.Read(study, warn);
        var trialsByFile = trials.ToLookup(trial => trial.File);
        var paths = files.Where(IsEdf).Select(file => file.FullName).Union(trials.Select(trial => trial.File)).ToList();
        if (paths.Count == 0)
        {
            throw new InputException(
                $"{study} holds no EDF file and no trials.csv. "
                    + "Name the folder that the daemon records to, or a trial table."
            );
        }

        return [.. paths.Select(path => new SourceRecording(path, [.. trialsByFile[path]]))];
    }

    private static FileInfo[] FilesIn(string folder) =>
        [.. new DirectoryInfo(folder).GetFiles().OrderBy(file => file.Name, StringComparer.Ordinal)];

    private static bool IsEdf(FileInfo file) => file.Extension.ToLowerInvariant() is ".edf" or ".bdf";

    private static IReadOnlyList<TrialRow> TrialsAmong(FileInfo[] files, Action<string> warn)
    {
        var table = Array.Find(files, file => file.Name.Equals("trials.csv", StringComparison.OrdinalIgnoreCase));
        return table is null || HasOnlyHeadings(table.FullName) ? [] : TrialTable.Read(table.FullName, warn);
    }

    private static bool HasOnlyHeadings(string path)
    {
        using var table = DelimitedReader.Open(path);
        var hasHeadings = table.Read();
        return !hasHeadings || !table.Read();
    }
}
