using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Profiles;

/// <summary>
/// The daemon's profiles: <c>NAME.profile</c> in one folder, with earlier versions under <c>history</c>. Thread-safe.
/// Bad names and impossible requests throw <see cref="InputException"/>; a disk that fails throws its own exception.
/// </summary>
/// <param name="warn">Told of each file that cannot be used.</param>
public sealed class ProfileStore(string folder, Action<string> warn, IFileSystem? fileSystem = null)
{
    private const string Extension = ".profile";

    // A file's name has 255 bytes, and the history's suffixes need some.
    private const int MaxNameBytes = 232;

    private readonly IFileSystem _files = fileSystem ?? Disk.Instance;
    private readonly Lock _gate = new();

    /// <summary>The profile to use after a restart.</summary>
    public string? ActiveName
    {
        get
        {
            lock (_gate)
            {
                return _files.ReadLine(ActivePath) is { } name && IsName(name) ? Spellings().NameOf(name) : null;
            }
        }
        set
        {
            lock (_gate)
            {
                _files.CreateFolder(folder);
                _files.ReplaceText(ActivePath, $"{(value is null ? "" : StoredAs(value))}\n");
            }
        }
    }

    private string ActivePath => Path.Combine(folder, "active");

    /// <summary>Refuses a name that no profile can have.</summary>
    public static void CheckName(string name) => Check(name);

    public IReadOnlyList<string> Names() => Spellings().Names;

    public bool Exists(string name) => _files.SizeOf(PathOf(name)) is not null;

    /// <summary>The newest version that can be read; one that cannot is reported and left in place.</summary>
    public Profile? Load(string name) => LoadNewest(name, ProfileCodec.Read);

    /// <inheritdoc cref="Load"/>
    public ProfileSummary? LoadSummary(string name) => LoadNewest(name, ProfileCodec.ReadSummary);

    /// <summary>
    /// Refuses a name that <see cref="Save"/> would refuse, so that no calibration is recorded in vain.
    /// </summary>
    public void CheckWritable(string name) => ProfileFile.RefuseIfNewer(_files, PathOf(name));

    /// <summary>Stores a new calibration or training. The one before goes into the history.</summary>
    public void Save(string name, Profile profile) => Write(name, profile, keepsCurrent: true);

    /// <summary>Stores added trials or ratings in place, so that they push no calibration out of the history.</summary>
    public void Amend(string name, Profile profile) => Write(name, profile, keepsCurrent: false);

    /// <summary>Removes every version: the wearer's EEG must be gone.</summary>
    public void Delete(string name)
    {
        lock (_gate)
        {
            var path = ExistingPathOf(name);
            var isActive = ActiveName == Check(name);
            HistoryOf(name).Clear();
            _files.Delete(path + AtomicFile.UnfinishedSuffix);
            _files.Delete(path);
            _files.SyncFolder(folder);
            if (isActive)
            {
                ActiveName = null;
            }
        }
    }

    /// <summary>Gives a profile and its history a name that no other has.</summary>
    public void Rename(string name, string newName)
    {
        lock (_gate)
        {
            var path = ExistingPathOf(name);
            if (Exists(newName))
            {
                throw new InputException($"There is already a profile '{Check(newName)}'.");
            }

            // The history goes first, so that renaming again completes what a power cut interrupted.
            HistoryOf(name).MoveTo(Check(newName));
            _files.Delete(path + AtomicFile.UnfinishedSuffix);
            _files.Move(path, PathOf(newName));
            _files.SyncFolder(folder);
        }
    }

    /// <summary>Goes one version back. The version that is given up stays in the history, out of the way.</summary>
    public void Rollback(string name)
    {
        lock (_gate)
        {
            var path = ExistingPathOf(name);
            var current = ProfileFile.RefuseIfNewer(_files, path);
            var history = HistoryOf(name);

            // A save that failed halfway leaves a copy of the current version in the history.
            var versions = history
                .NewestFirst(ProfileHistory.Earlier)
                .Select(version => (Path: version, Checksum: ChecksumOf(version)))
                .ToList();
            var found = versions.FindIndex(version => version.Checksum is not null && version.Checksum != current);
            if (found < 0)
            {
                throw new InputException($"The profile '{Check(name)}' has no earlier version to go back to.");
            }

            var earlier = versions[found].Path;
            history.Add(path, current is null ? ProfileHistory.Damaged : ProfileHistory.Undone);
            _files.Copy(earlier, path);
            var copiesOfCurrent = versions.Take(found).Where(version => version.Checksum is not null);
            foreach (var copy in copiesOfCurrent)
            {
                _files.Delete(copy.Path);
            }

            _files.Delete(earlier);
            history.Prune();
        }
    }

    private static bool IsName(string name)
    {
        try
        {
            return Check(name) == Core.Names.Normalize(name);
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static string Check(string name)
    {
        name = Core.Names.Check(name, "The profile");
        if (Encoding.UTF8.GetByteCount(name) > MaxNameBytes)
        {
            throw new InputException(
                $"The profile {Core.Names.Quote(name)} is too long for a file's name in this script: "
                    + $"use at most {MaxNameBytes / 4} letters."
            );
        }

        return name;
    }

    private void Write(string name, Profile profile, bool keepsCurrent)
    {
        Profile.CheckLimits(profile.Trials);
        lock (_gate)
        {
            var path = PathOf(name);
            var current = ProfileFile.RefuseIfNewer(_files, path);
            var history = HistoryOf(name);
            if (current is null && Exists(name))
            {
                history.Add(path, ProfileHistory.Damaged);
            }
            else if (current is not null && keepsCurrent && current != NewestChecksumIn(history))
            {
                history.Add(path, ProfileHistory.Earlier);
            }

            _files.CreateFolder(folder);
            _files.Replace(path, file => ProfileCodec.Write(file, profile));
            history.Prune();
        }
    }

    private T? LoadNewest<T>(string name, Func<Stream, T> read)
        where T : class
    {
        lock (_gate)
        {
            if (!Exists(name))
            {
                return null;
            }

            var faults = new List<string>();
            foreach (var path in HistoryOf(name).NewestFirst(ProfileHistory.Earlier).Prepend(PathOf(name)))
            {
                try
                {
                    var loaded = ProfileFile.Read(_files, path, read);
                    Report(faults, $"It is left in place, and the earlier version {path} is used.");
                    return loaded;
                }
                catch (InputException fault)
                {
                    faults.Add(fault.Message);
                }
            }

            Report(faults, "It is left in place; there is no earlier version to use.");
            return null;
        }
    }

    private void Report(List<string> faults, string outcome)
    {
        foreach (var fault in faults)
        {
            warn($"{fault} {outcome}");
        }
    }

    private ulong? NewestChecksumIn(ProfileHistory history) =>
        history.NewestFirst(ProfileHistory.Earlier).FirstOrDefault() is { } newest ? ChecksumOf(newest) : null;

    private ulong? ChecksumOf(string path)
    {
        try
        {
            return ProfileFile.RefuseIfNewer(_files, path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private ProfileSpellings Spellings() =>
        new(
            _files
                .FileNames(folder)
                .Where(file => file.EndsWith(Extension, StringComparison.Ordinal))
                .Select(file => file[..^Extension.Length])
                .Where(IsName)
        );

    private string StoredAs(string name) => Spellings().StoredAs(Check(name));

    private string PathOf(string name) => Path.Combine(folder, StoredAs(name) + Extension);

    private string ExistingPathOf(string name)
    {
        if (Exists(name))
        {
            return PathOf(name);
        }

        var names = Names();
        var advice = names.Count > 0 ? $"There are: {string.Join(", ", names)}." : "Calibrate first.";
        throw new InputException($"There is no profile '{Check(name)}'. {advice}");
    }

    private ProfileHistory HistoryOf(string name) => new(_files, Path.Combine(folder, "history"), StoredAs(name));
}
