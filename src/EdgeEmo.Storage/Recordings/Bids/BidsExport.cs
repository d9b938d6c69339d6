using System.Text.Json.Nodes;
using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <param name="MainsHz">Null if it is not known.</param>
public sealed record BidsOptions(string Task, int? MainsHz);

/// <summary>Writes a study as a BIDS-EEG folder, which appears whole or not at all.</summary>
public static class BidsExport
{
    private const string BidsVersion = "1.9.0";
    private const string Readme = """
        EEG recordings, exported by EdgeEmo. Each recording is one run, and each subject's scans.tsv names the file that it came from.

        The events of a run are its trials, with their labels and ratings, its markers and its gaps. In a gap no EEG was received:
        its samples are only filled in, and the signal "MISC Lost" is 1. Signals named "MISC CQ_" are the headset's own measure of
        contact, and any other "MISC" signal is its motion sensor, both unscaled.

        A recorder without a clock or a network can be wrong about the date in an EDF header. The runs are in the order of recording.

        """;

    public static (int Recordings, int Subjects) Write(
        string study,
        string folder,
        BidsOptions options,
        Func<string, IRecording> open,
        Action<string> warn
    )
    {
        if (options.Task.Length is 0 or > Limits.NameLength || !options.Task.All(char.IsAsciiLetterOrDigit))
        {
            throw new InputException(
                $"BIDS does not allow the task name {Names.Quote(options.Task)}: use 1 to {Limits.NameLength} of a-z, A-Z and 0-9."
            );
        }

        var target = CheckTarget(folder);
        var subjects = Study
            .Read(study, warn)
            .Where(recording => HasEeg(recording.Path, open, warn))
            .GroupBy(recording => SubjectOf(recording.Path, recording.Trials, warn))
            .ToList();
        if (subjects.Count == 0)
        {
            throw new InputException($"No recording of {study} holds any EEG, so there is nothing to export.");
        }

        var root = CreateBeside(target);
        try
        {
            var labels = Labels(subjects.Select(subject => subject.Key));
            foreach (var (label, subject) in labels.Zip(subjects))
            {
                WriteSubject(root, label, [.. subject], options, open, warn);
            }

            WriteDescriptions(
                root,
                Path.GetFileName(target),
                options,
                labels.Zip(subjects, (label, subject) => new object?[] { label, subject.Key })
            );
            if (Directory.Exists(target))
            {
                Directory.Delete(target, recursive: false);
            }

            Directory.Move(root, target);
        }
        catch
        {
            Directory.Delete(root, recursive: true);
            throw;
        }

        return (subjects.Sum(subject => subject.Count()), subjects.Count);
    }

    private static string CheckTarget(string folder)
    {
        var target = new DirectoryInfo(
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(string.IsNullOrWhiteSpace(folder) ? "." : folder))
        );
        var path = target.LinkTarget is null
            ? target.FullName
            : target.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        if (File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()))
        {
            throw new InputException(
                $"Cannot export to {Names.Quote(folder)}: there is something there already. Name a new or empty folder."
            );
        }

        var parent = Path.GetDirectoryName(path);
        return Directory.Exists(parent)
            ? path
            : throw new InputException($"Cannot export to {folder}: there is no folder {parent}. Create it first.");
    }

    private static string CreateBeside(string target)
    {
        var path = $"{target}.{Path.GetRandomFileName()}{AtomicFile.UnfinishedSuffix}";
        try
        {
            // As private as the recordings themselves.
            const UnixFileMode UserAndGroup = (UnixFileMode)0b111_101_000;
            return (
                OperatingSystem.IsWindows()
                    ? Directory.CreateDirectory(path)
                    : Directory.CreateDirectory(path, UserAndGroup)
            ).FullName;
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new InputException(
                $"Cannot export to {target}: permission denied. Choose a folder that you may write to.",
                denied
            );
        }
    }

    private static bool HasEeg(string path, Func<string, IRecording> open, Action<string> warn)
    {
        using var recording = open(path);
        var hasEeg =
            recording.Format.Montage.Count > 0 && recording.Read(new float[recording.Format.Montage.Count]).Samples > 0;
        if (!hasEeg)
        {
            warn($"{path} holds no EEG, so it was left out.");
        }

        return hasEeg;
    }

    private static string? SubjectOf(string path, TrialRow[] trials, Action<string> warn)
    {
        var named = trials.Select(trial => trial.Subject).OfType<string>().Distinct().ToList();
        if (named.Count > 1)
        {
            warn(
                $"{path} has trials of {named.Count} subjects, and BIDS files a recording under one: it went to {Names.Quote(named[0])}."
            );
        }

        return named.FirstOrDefault()
            ?? (BidsRun.OwnHeader(path)?.Patient.Split(' ')[0] is { } code and not ("X" or "") ? code : null);
    }

    /// <summary>BIDS allows only ASCII letters and digits, and two subjects must differ in more than case.</summary>
    private static List<string> Labels(IEnumerable<string?> subjects)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. subjects
                .Select(subject =>
                    subject?.StartsWith("sub-", StringComparison.Ordinal) == true ? subject[4..] : subject ?? "unknown"
                )
                .Select(subject => string.Concat(subject.Where(char.IsAsciiLetterOrDigit).Take(Limits.NameLength)))
                .Select(plain =>
                    Enumerable
                        .Range(plain.Length == 0 ? 1 : 0, int.MaxValue - 1)
                        .Select(n => n == 0 ? $"sub-{plain}" : $"sub-{plain}{n:00}")
                        .First(taken.Add)
                ),
        ];
    }

    private static void WriteSubject(
        string root,
        string label,
        (string Path, TrialRow[] Trials)[] recordings,
        BidsOptions options,
        Func<string, IRecording> open,
        Action<string> warn
    )
    {
        var folder = Directory.CreateDirectory(Path.Combine(root, label, "eeg")).FullName;
        var scans = new List<object?[]>();
        foreach (var (path, trials) in recordings)
        {
            var run =
                $"{label}_task-{options.Task}_run-{(scans.Count + 1).ToString($"D{Math.Max(2, $"{recordings.Length}".Length)}")}";
            BidsRun.Write(path, trials, Path.Combine(folder, run), options, open, warn);
            scans.Add([$"eeg/{run}_eeg.edf", Path.GetFileName(path)]);
            if (Path.ChangeExtension(path, ".states.csv") is var states && File.Exists(states))
            {
                var derived = Directory
                    .CreateDirectory(Path.Combine(root, "derivatives", "edgeemo", label, "eeg"))
                    .FullName;
                Disk.Instance.Copy(states, Path.Combine(derived, $"{run}_states.csv"));
            }
        }

        BidsFiles.WriteTable(Path.Combine(root, label, $"{label}_scans.tsv"), ["filename", "source_file"], scans);
    }

    private static void WriteDescriptions(
        string root,
        string name,
        BidsOptions options,
        IEnumerable<object?[]> participants
    )
    {
        static JsonObject Dataset(string name, string type) =>
            new()
            {
                ["Name"] = name,
                ["BIDSVersion"] = BidsVersion,
                ["DatasetType"] = type,
                ["GeneratedBy"] = new JsonArray(
                    new JsonObject
                    {
                        ["Name"] = "EdgeEmo",
                        ["Version"] = typeof(BidsExport).Assembly.GetName().Version?.ToString(3),
                    }
                ),
            };

        BidsFiles.WriteJson(Path.Combine(root, "dataset_description.json"), Dataset(name, "raw"));
        BidsFiles.WriteTable(Path.Combine(root, "participants.tsv"), ["participant_id", "study_id"], participants);
        BidsFiles.WriteJson(
            Path.Combine(root, "participants.json"),
            BidsFiles.Describe(("study_id", "The subject's name or code in the study"))
        );
        BidsFiles.WriteJson(
            Path.Combine(root, "scans.json"),
            BidsFiles.Describe(("source_file", "The recording's name in the study"))
        );
        BidsFiles.WriteJson(Path.Combine(root, $"task-{options.Task}_events.json"), BidsRun.EventColumns);
        Disk.Instance.ReplaceText(Path.Combine(root, "README"), Readme);
        if (Path.Combine(root, "derivatives", "edgeemo") is var derived && Directory.Exists(derived))
        {
            BidsFiles.WriteJson(
                Path.Combine(derived, "dataset_description.json"),
                Dataset("The states that EdgeEmo published each second", "derivative")
            );
        }
    }
}
