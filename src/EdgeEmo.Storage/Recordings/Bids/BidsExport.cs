using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <param name="MainsHz">Null if it is not known.</param>
public sealed record BidsOptions(string Task, int? MainsHz);

/// <summary>Writes a study as a BIDS-EEG folder, which appears whole or not at all.</summary>
public static class BidsExport
{
    private const string BidsVersion = "1.9.0";
    private const string SubjectPrefix = "sub-";
    private const string Readme =
        "EEG recordings, exported by EdgeEmo. Each recording is one run, "
        + "and each subject's scans.tsv names the file that it came from.\n\n"
        + "The events of a run are its trials, with their labels and ratings, its markers and its gaps. "
        + "In a gap no EEG was received:\n"
        + "its samples are only filled in, and the signal \"MISC Lost\" is 1. "
        + "Signals named \"MISC CQ_\" are the headset's own measure of\n"
        + "contact, and any other \"MISC\" signal is its motion sensor, both unscaled.\n\n"
        + "A recorder without a clock or a network can be wrong about the date in an EDF header. "
        + "The runs are in the order of recording.\n";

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
                $"BIDS does not allow the task name {Names.Quote(options.Task)}: "
                    + $"use 1 to {Limits.NameLength} of a-z, A-Z and 0-9."
            );
        }

        var target = CheckTarget(folder);
        var subjects = ReadSubjects(study, open, warn);
        if (subjects.Count == 0)
        {
            throw new InputException($"No recording of {study} holds any EEG, so there is nothing to export.");
        }

        var root = CreateBeside(target);
        try
        {
            foreach (var subject in subjects)
            {
                WriteSubject(root, subject, options, open, warn);
            }

            WriteDescriptions(root, Path.GetFileName(target), options, subjects);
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

        return (subjects.Sum(subject => subject.Recordings.Count), subjects.Count);
    }

    private static string CheckTarget(string folder)
    {
        var fullPath = Path.GetFullPath(string.IsNullOrWhiteSpace(folder) ? "." : folder);
        var target = new DirectoryInfo(Path.TrimEndingDirectorySeparator(fullPath));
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
        if (!Directory.Exists(parent))
        {
            throw new InputException($"Cannot export to {folder}: there is no folder {parent}. Create it first.");
        }

        return path;
    }

    private static string CreateBeside(string target)
    {
        var path = $"{target}.{Path.GetRandomFileName()}{AtomicFile.UnfinishedSuffix}";
        try
        {
            // As private as the recordings themselves.
            const UnixFileMode UserAndGroup = (UnixFileMode)0b111_101_000;
            var created = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(path, UserAndGroup);
            return created.FullName;
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new InputException(
                $"Cannot export to {target}: permission denied. Choose a folder that you may write to.",
                denied
            );
        }
    }

    /// <summary>In order of their first recordings. Recordings without EEG are left out.</summary>
    private static List<Subject> ReadSubjects(string study, Func<string, IRecording> open, Action<string> warn)
    {
        var subjects = new List<Subject>();
        var labels = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var recordings = SourceRecording.FindAll(study, warn);
        var inTable = recordings
            .SelectMany(each => each.Trials)
            .Select(trial => trial.Subject)
            .OfType<string>()
            .ToHashSet();
        foreach (var recording in recordings)
        {
            if (!HasEeg(recording.Path, open))
            {
                warn($"{recording.Path} holds no EEG, so it was left out.");
                continue;
            }

            var name = SubjectOf(recording, inTable, warn);
            var subject = subjects.Find(known => known.Name == name);
            if (subject is null)
            {
                subject = new Subject(name, FreeLabel(name, labels), []);
                labels.Add(subject.Label);
                subjects.Add(subject);
            }

            subject.Recordings.Add(recording);
        }

        return subjects;
    }

    private static bool HasEeg(string path, Func<string, IRecording> open)
    {
        using var recording = open(path);
        var channels = recording.Format.Montage.Count;
        return channels > 0 && recording.Read(new float[channels]).Samples > 0;
    }

    private static string? SubjectOf(SourceRecording recording, IEnumerable<string> inTable, Action<string> warn)
    {
        var named = recording.Trials.Select(trial => trial.Subject).OfType<string>().Distinct().ToList();
        if (named.Count > 1)
        {
            warn(
                $"{recording.Path} has trials of {named.Count} subjects, and BIDS files a recording under one: "
                    + $"it went to {Names.Quote(named[0])}."
            );
        }

        if (named.Count > 0)
        {
            return named[0];
        }

        return PatientCode.SubjectIn(BidsRun.OwnHeader(recording.Path)?.Patient, inTable);
    }

    /// <summary>BIDS allows only ASCII letters and digits, and two subjects must differ in more than case.</summary>
    private static string FreeLabel(string? name, HashSet<string> taken)
    {
        name ??= "unknown";
        if (name.StartsWith(SubjectPrefix, StringComparison.Ordinal))
        {
            name = name[SubjectPrefix.Length..];
        }

        var plain = string.Concat(name.Where(char.IsAsciiLetterOrDigit).Take(Limits.NameLength));
        var label = SubjectPrefix + plain;
        for (var number = 1; label == SubjectPrefix || taken.Contains(label); number++)
        {
            label = $"{SubjectPrefix}{plain}{number:00}";
        }

        return label;
    }

    private static void WriteSubject(
        string root,
        Subject subject,
        BidsOptions options,
        Func<string, IRecording> open,
        Action<string> warn
    )
    {
        var label = subject.Label;
        var folder = Directory.CreateDirectory(Path.Combine(root, label, "eeg")).FullName;
        var runDigits = Math.Max(2, subject.Recordings.Count.ToString().Length);
        var scans = new List<object?[]>();
        foreach (var (index, recording) in subject.Recordings.Index())
        {
            var number = (index + 1).ToString($"D{runDigits}");
            var run = $"{label}_task-{options.Task}_run-{number}";
            BidsRun.Write(recording, Path.Combine(folder, run), options, open, warn);
            scans.Add([$"eeg/{run}_eeg.edf", Path.GetFileName(recording.Path)]);
            var states = Path.ChangeExtension(recording.Path, ".states.csv");
            if (File.Exists(states))
            {
                var derived = Directory.CreateDirectory(Path.Combine(DerivedFolder(root), label, "eeg"));
                Disk.Instance.Copy(states, Path.Combine(derived.FullName, $"{run}_states.csv"));
            }
        }

        BidsFiles.WriteTable(Path.Combine(root, label, $"{label}_scans.tsv"), ["filename", "source_file"], scans);
    }

    private static void WriteDescriptions(string root, string name, BidsOptions options, List<Subject> subjects)
    {
        WriteDataset(root, name, "raw");
        BidsFiles.WriteTable(
            Path.Combine(root, "participants.tsv"),
            ["participant_id", "study_id"],
            subjects.Select(subject => new object?[] { subject.Label, subject.Name })
        );
        BidsFiles.WriteColumns(
            Path.Combine(root, "participants.json"),
            new() { ["study_id"] = new("The subject's name or code in the study") }
        );
        BidsFiles.WriteColumns(
            Path.Combine(root, "scans.json"),
            new() { ["source_file"] = new("The recording's name in the study") }
        );
        BidsFiles.WriteColumns(Path.Combine(root, $"task-{options.Task}_events.json"), BidsRun.EventColumns);
        Disk.Instance.ReplaceText(Path.Combine(root, "README"), Readme);
        if (Directory.Exists(DerivedFolder(root)))
        {
            WriteDataset(DerivedFolder(root), "The states that EdgeEmo published each second", "derivative");
        }
    }

    private static void WriteDataset(string folder, string name, string type)
    {
        var program = new GeneratingProgram("EdgeEmo", typeof(BidsExport).Assembly.GetName().Version?.ToString(3));
        var description = new DatasetDescription(name, BidsVersion, type, [program]);
        BidsFiles.WriteJson(
            Path.Combine(folder, "dataset_description.json"),
            description,
            BidsJson.Default.DatasetDescription
        );
    }

    private static string DerivedFolder(string root) => Path.Combine(root, "derivatives", "edgeemo");

    /// <param name="Name">As the study has it; null for the recordings that name nobody.</param>
    /// <param name="Label">As BIDS has it, such as <c>sub-p1</c>.</param>
    private sealed record Subject(string? Name, string Label, List<SourceRecording> Recordings);
}
