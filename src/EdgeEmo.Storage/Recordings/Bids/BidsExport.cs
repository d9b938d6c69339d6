using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Archives;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Recordings.Writing;

namespace EdgeEmo.Storage.Recordings.Bids;

/// <summary>Writes a study as a BIDS-EEG folder, which appears whole or not at all.</summary>
public static class BidsExport
{
    public static (int Recordings, int Subjects) Write(
        string study,
        string folder,
        BidsOptions options,
        Func<string, IRecording> open,
        Action<string> warn
    ) => Write(study, folder, options, subject: null, open, warn);

    /// <summary>As the other form, but with a subject it writes nothing of anybody else.</summary>
    public static (int Recordings, int Subjects) Write(
        string study,
        string folder,
        BidsOptions options,
        string? subject,
        Func<string, IRecording> open,
        Action<string> warn
    )
    {
        options.Check();
        var target = CheckTarget(folder);
        var plan = NamedSources.Plan(study, subject, open, warn);
        var root = CreateBeside(target);
        var converted = Path.Combine(root, "converted.edf");

        // Writing it anew also leaves behind any name or birth date in its header.
        string Convert(string path)
        {
            foreach (var warning in EdfExport.Write(() => open(path), converted))
            {
                warn($"{path}: {warning}");
            }

            return converted;
        }

        try
        {
            var dataset = new BidsDataset(plan, new FolderTarget(root), options, warn) { Convert = Convert };
            var written = dataset.Write(Path.GetFileName(target));
            File.Delete(converted);
            Disk.Instance.ReplaceText(Path.Combine(root, "README"), BidsDataset.Readme);
            if (Directory.Exists(target))
            {
                Directory.Delete(target, recursive: false);
            }

            Directory.Move(root, target);
            return written;
        }
        catch
        {
            Directory.Delete(root, recursive: true);
            throw;
        }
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
}
