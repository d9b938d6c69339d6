using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Copies;

/// <param name="Files">As they were when they were listed, with the EEG last.</param>
internal sealed record ClosedRecording(string Name, IReadOnlyList<FileInfo> Files);

/// <summary>What a process other than the daemon finds in a study's folder.</summary>
/// <param name="All">Oldest first.</param>
/// <param name="IsOneOpen">A further one is being recorded.</param>
internal sealed record ClosedRecordings(IReadOnlyList<ClosedRecording> All, bool IsOneOpen)
{
    public static ClosedRecordings Of(StudyFolder study)
    {
        var names = study.List().Select(recording => recording.Name).ToList();
        var isOneOpen = names.Count > 0 && IsBeingWritten(study.PathOf(names[^1] + StudyFolder.EegExtension));
        var files = study
            .Files.FileNames(study.Folder)
            .Select(name => new FileInfo(study.PathOf(name)))
            .Where(IsWorthCopying)
            .OrderBy(file => file.Extension == StudyFolder.EegExtension)
            .ToLookup(file => file.Name.Split('.')[0]);
        var closed = names.SkipLast(isOneOpen ? 1 : 0).Where(files.Contains);
        return new ClosedRecordings([.. closed.Select(name => new ClosedRecording(name, [.. files[name]]))], isOneOpen);
    }

    // A link may lead out of the study. A pipe or a device has no length, and opening one could wait for ever.
    private static bool IsWorthCopying(FileInfo file) =>
        file is { Exists: true, Length: > 0, LinkTarget: null }
        && !file.Name.EndsWith(AtomicFile.UnfinishedSuffix, StringComparison.Ordinal);

    /// <summary>The recorder holds a shared lock on its file, which ends even if the daemon is killed.</summary>
    private static bool IsBeingWritten(string path)
    {
        var file = new FileInfo(path);
        if (!IsWorthCopying(file))
        {
            // The recorder may not have its lock yet, and must not be beaten to it.
            return file is { Exists: true, LinkTarget: null };
        }

        try
        {
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return false;
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            return failure is IOException and not FileNotFoundException;
        }
    }
}
