using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Storage.Text;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Archives;

/// <summary>The recordings of a folder or table that the user named. Any fault in them ends the export.</summary>
internal static class NamedSources
{
    /// <summary>
    /// A folder gives its EDF and BDF files and whatever its trials.csv names; a table gives only what it names.
    /// Recordings without EEG are left out.
    /// </summary>
    public static ExportPlan Plan(string study, string? subject, Func<string, IRecording> open, Action<string> warn)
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

        var enrolled = isFolder ? TableCopy.SubjectsIn(Path.Combine(study, StudyParticipants.FileName)) : [];
        var known = ExportPlan.KnownNames(trials, enrolled, subject);
        var recordings = new List<SourceRecording>();
        foreach (var path in paths)
        {
            if (!HasEeg(path, open))
            {
                warn($"{path} holds no EEG, so it was left out.");
                continue;
            }

            using var file = InputFile.Open(path);
            var inHeader = PatientCode.SubjectIn(EdfCopy.OwnHeader(path, file)?.Patient, known);
            recordings.Add(new SourceRecording(path, [.. trialsByFile[path]], inHeader));
        }

        if (recordings.Count == 0)
        {
            throw new InputException($"No recording of {study} holds any EEG, so there is nothing to export.");
        }

        return new ExportPlan(recordings, subject, enrolled) { IsNamedByUser = true };
    }

    private static bool HasEeg(string path, Func<string, IRecording> open)
    {
        using var recording = open(path);
        var channels = recording.Format.Montage.Count;
        return channels > 0 && recording.Read(new float[channels]).Samples > 0;
    }

    private static FileInfo[] FilesIn(string folder) =>
        [.. new DirectoryInfo(folder).GetFiles().OrderBy(file => file.Name, StringComparer.Ordinal)];

    private static bool IsEdf(FileInfo file) => file.Extension.ToLowerInvariant() is ".edf" or ".bdf";

    private static IReadOnlyList<TrialRow> TrialsAmong(FileInfo[] files, Action<string> warn)
    {
        var table = Array.Find(files, file =>
            file.Name.Equals(StudyTrials.FileName, StringComparison.OrdinalIgnoreCase)
        );
        return table is null || HasOnlyHeadings(table.FullName) ? [] : TrialTable.Read(table.FullName, warn);
    }

    private static bool HasOnlyHeadings(string path)
    {
        using var table = DelimitedReader.Open(path);
        var hasHeadings = table.Read();
        return !hasHeadings || !table.Read();
    }
}
