using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Signal;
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

    /// <summary>With less than this free, a change deletes whole earlier versions, but never the newest.</summary>
    public long MinFreeBytes { get; set; }

    /// <summary>Whether <see cref="LoadSummary"/> stores a model of release 0.1.0 once it has upgraded it.</summary>
    public bool StoresUpgrades { get; init; }

    private string ActivePath => Path.Combine(folder, "active");

    /// <summary>Refuses a name that no profile can have.</summary>
    public static void CheckName(string name) => Check(name);

    /// <summary>Whether <see cref="CheckName"/> would take it.</summary>
    public static bool IsName(string name)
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

    public IReadOnlyList<string> Names() => Spellings().Names;

    public bool Exists(string name) => _files.SizeOf(PathOf(name)) is not null;

    /// <summary>The newest version that can be read; one that cannot is reported and left in place.</summary>
    public Profile? Load(string name) => LoadNewest(name, ProfileCodec.Read);

    /// <inheritdoc cref="Load"/>
    public ProfileSummary? LoadSummary(string name)
    {
        lock (_gate)
        {
            Profile? upgraded = null;
            var summary = LoadNewest(name, file => ProfileCodec.ReadSummary(file, profile => upgraded = profile));
            if (StoresUpgrades && upgraded is not null)
            {
                TryStoreUpgrade(PathOf(name), upgraded);
            }

            return summary;
        }
    }

    /// <summary>The verdict as it was stored. Unlike <see cref="LoadSummary"/>, this never trains.</summary>
    public CalibrationReport? LoadReport(string name) => LoadNewest(name, ProfileCodec.ReadContents)?.Report;

    /// <summary>
    /// Refuses a name that <see cref="Save"/> would refuse, so that no calibration is recorded in vain.
    /// </summary>
    public void CheckWritable(string name) => ProfileFile.RefuseIfNewer(_files, PathOf(name));

    /// <summary>Refuses further trials that the profile could not take, before anybody sits through them.</summary>
    public void CheckRoom(string name, IEnumerable<string> labels, int seconds, Montage? montage)
    {
        var earlier = LoadNewest(name, ProfileCodec.ReadContents)?.Trials ?? [];
        var earlierLabels = earlier.Select(entry => entry.Label is null ? null : Core.Names.Normalize(entry.Label));
        var lastingSeconds = earlier.Where(entry => !entry.Checkin).Sum(entry => (long)entry.Seconds);
        Profile.CheckLimits(lastingSeconds + seconds, earlierLabels.Concat(labels));
        if (
            montage is not null
            && earlier.Count > 0
            && !earlier[0].ToMontage().Names.ToHashSet().SetEquals(montage.Names)
        )
        {
            throw new InputException(
                $"Profile '{name}' was made with other electrodes ({earlier[0].Electrodes}). Calibrate a new profile."
            );
        }
    }

    /// <summary>Refuses a calibration that the disk has no room for, before anybody sits through it.</summary>
    public void CheckDisk(string name, int seconds, Montage montage)
    {
        const double Megabyte = 1_000_000;
        var addedBytes = (long)seconds * EegWindow.RateHz * montage.Count * sizeof(float);

        // The present version is copied, the new one is written beside itself, and its model takes some room.
        var neededBytes = (_files.SizeOf(PathOf(name)) ?? 0) + (2 * addedBytes) + Megabyte;
        _files.CreateFolder(folder);
        var freeBytes = _files.FreeBytes(folder);
        if (freeBytes < neededBytes)
        {
            throw new InputException(
                $"Saving this calibration needs {Math.Ceiling(neededBytes / Megabyte)} MB in {folder}, "
                    + $"and {Math.Floor(freeBytes / Megabyte)} MB are free. Delete some recordings or profiles first."
            );
        }
    }

    /// <summary>Stores a new calibration. The version before goes into the history.</summary>
    public void Save(string name, Profile profile) => Write(name, profile, ProfileHistory.Extended);

    /// <summary>Stores a retraining or a drop of trials. It can be undone, and pushes no calibration out.</summary>
    public void Revise(string name, Profile profile) => Write(name, profile, ProfileHistory.Revised);

    /// <summary>Stores added trials or ratings in place, so that they push no calibration out of the history.</summary>
    public void Amend(string name, Profile profile) => Write(name, profile, kind: null);

    /// <summary>Removes every version: the wearer's EEG must be gone.</summary>
    public void Delete(string name)
    {
        lock (_gate)
        {
            _ = ExistingPathOf(name);
            Erase(name);
        }
    }

    /// <summary>As <see cref="Delete"/>, but also where a power cut has left only parts of it, or none.</summary>
    public void Erase(string name)
    {
        lock (_gate)
        {
            var path = PathOf(name);
            var isActive = ActiveName == Check(name);
            _files.CreateFolder(folder);
            HistoryOf(name).Clear();
            _files.Delete(path + AtomicFile.UnfinishedSuffix);
            _files.Delete(path);
            _files.SyncFolder(folder);
            if (isActive || ActiveName is null)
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
            var history = HistoryOf(name);
            if (!new ProfileVersions(_files, ExistingPathOf(name), history).TryGoBack())
            {
                throw new InputException($"The profile '{Check(name)}' has no earlier version to go back to.");
            }

            history.Prune(MinFreeBytes);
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

    private void Write(string name, Profile profile, string? kind)
    {
        Profile.CheckLimits(profile.Trials);
        lock (_gate)
        {
            var history = HistoryOf(name);
            _files.CreateFolder(folder);
            new ProfileVersions(_files, PathOf(name), history).Write(profile, kind);
            history.Prune(MinFreeBytes);
        }
    }

    private void TryStoreUpgrade(string path, Profile upgraded)
    {
        try
        {
            // Unless the file is sound, the upgrade is of an earlier version, and the file is left in place.
            if (ProfileFile.RefuseIfNewer(_files, path) is not null)
            {
                _files.Replace(path, file => ProfileCodec.Write(file, upgraded));
            }
        }
        catch (Exception failure) when (failure is InputException || Disk.IsFailure(failure))
        {
            // The next load upgrades it again.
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
