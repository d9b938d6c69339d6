using EdgeEmo.Core;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Profiles;

/// <summary>Moves one profile's file forwards and backwards through its history.</summary>
internal sealed class ProfileVersions(IFileSystem files, string path, ProfileHistory history)
{
    private readonly ProfileDifference _difference = new(files);

    /// <param name="kind">What the present version becomes in the history. Null replaces it in place.</param>
    public void Write(Profile profile, string? kind)
    {
        var current = ProfileFile.RefuseIfNewer(files, path);
        if (current is null && files.SizeOf(path) is not null)
        {
            SetDamagedAside();
        }
        else if (current is { } checksum && kind is not null)
        {
            Remember(checksum, profile, kind);
        }

        files.Replace(path, file => ProfileCodec.Write(file, profile));
    }

    /// <summary>False when there is no earlier version.</summary>
    public bool TryGoBack()
    {
        var current = ProfileFile.RefuseIfNewer(files, path);

        // A save that failed halfway leaves a copy of the current version in the history.
        var versions = history
            .Versions()
            .Where(version => version.IsWhole || current is not null)
            .Select(version => (Entry: version, Checksum: ChecksumOf(version)))
            .ToList();
        var found = versions.FindIndex(version => version.Checksum is not null && version.Checksum != current);
        if (found < 0)
        {
            return false;
        }

        var earlier = versions[found].Entry;
        if (current is null)
        {
            SetDamagedAside();
            files.Copy(earlier.Path, path);
        }
        else
        {
            ReturnTo(earlier);
        }

        foreach (var copy in versions.Take(found).Where(version => version.Checksum is not null))
        {
            files.Delete(copy.Entry.Path);
        }

        files.Delete(earlier.Path);
        return true;
    }

    private void SetDamagedAside()
    {
        history.Add(path, ProfileHistory.Damaged);
        history.DropNewestDifferences();
    }

    private void Remember(ulong checksum, Profile later, string kind)
    {
        var leftByFailedSave = history.Versions().Take(1).Where(newest => ChecksumOf(newest) == checksum).ToList();
        if (!TryWriteDifference(checksum, later, kind))
        {
            history.Add(path, ProfileHistory.Earlier);
        }

        foreach (var copy in leftByFailedSave)
        {
            files.Delete(copy.Path);
        }
    }

    private bool TryWriteDifference(ulong checksum, Profile later, string kind)
    {
        try
        {
            return _difference.TryWrite(history.NextPath(kind), path, checksum, later);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>The version that is given up is kept only where it has EEG that would otherwise be gone.</summary>
    private void ReturnTo(ProfileHistory.Entry earlier)
    {
        if (earlier.IsWhole)
        {
            history.Add(path, ProfileHistory.Undone);
            files.Copy(earlier.Path, path);
            return;
        }

        var restored = _difference.Restore(earlier.Path, path);
        var givenUp = _difference.FingerprintsIn(path);
        givenUp.ExceptWith(restored.Trials.Select(Profile.FingerprintOf));
        if (givenUp.Count > 0 && !IsInNewestUndone(givenUp))
        {
            history.Add(path, ProfileHistory.Undone);
        }

        files.Replace(path, file => ProfileCodec.Write(file, restored));
    }

    private bool IsInNewestUndone(HashSet<ulong> fingerprints)
    {
        try
        {
            return history.NewestFirst(ProfileHistory.Undone).FirstOrDefault() is { } undone
                && fingerprints.IsSubsetOf(_difference.FingerprintsIn(undone));
        }
        catch (Exception unreadable) when (unreadable is InvalidDataException or NewerProfileException)
        {
            return false;
        }
    }

    /// <summary>Null for a version that cannot be read.</summary>
    private ulong? ChecksumOf(ProfileHistory.Entry version)
    {
        try
        {
            return version.IsWhole
                ? ProfileFile.RefuseIfNewer(files, version.Path)
                : _difference.ChecksumOf(version.Path);
        }
        catch (Exception unreadable)
            when (unreadable is InputException or InvalidDataException or NewerProfileException)
        {
            return null;
        }
    }
}
