using EdgeEmo.Core.Methods;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Profiles;

/// <summary>What an earlier version leaves to the version after it.</summary>
/// <param name="Checksum">That of the whole earlier version.</param>
internal sealed record SharedTrials(ulong Checksum, IReadOnlyList<SharedTrial> Trials);

/// <param name="Index">Its place among all the earlier version's trials.</param>
/// <param name="Fingerprint">Finds its EEG in the later version.</param>
internal sealed record SharedTrial(int Index, ulong Fingerprint, TrialEntry Entry);

/// <summary>
/// An earlier version that does not repeat the EEG of the version after it. It is a profile's file with only the trials
/// that the later version lacks, and with a list of the others.
/// </summary>
internal sealed class ProfileDifference(IFileSystem files)
{
    /// <summary>Writes nothing, and gives false, where the two versions share no trial.</summary>
    public bool TryWrite(string target, string earlierPath, ulong earlierChecksum, Profile later)
    {
        var kept = later.Trials.Select(Profile.FingerprintOf).ToHashSet();
        var own = new List<Trial>();
        var shared = new List<SharedTrial>();
        using var file = files.OpenRead(earlierPath);
        var earlier = ProfileCodec.Open(file);
        foreach (var (index, trial) in earlier.Trials.Index())
        {
            var fingerprint = Profile.FingerprintOf(trial);
            if (kept.Contains(fingerprint))
            {
                shared.Add(new SharedTrial(index, fingerprint, TrialEntry.Of(trial)));
            }
            else
            {
                own.Add(trial);
            }
        }

        if (shared.Count == 0)
        {
            return false;
        }

        var contents = earlier.Contents with { Shared = new SharedTrials(earlierChecksum, shared) };
        files.Replace(target, output => ProfileCodec.Write(output, new StoredProfile(contents, earlier.Model, own)));
        return true;
    }

    /// <summary>The checksum of the version that a difference stands for.</summary>
    public ulong? ChecksumOf(string path)
    {
        using var file = files.OpenRead(path);
        return ProfileCodec.Open(file).Contents.Shared?.Checksum;
    }

    /// <summary>The whole earlier version. A dropped trial that no version has any more stays out.</summary>
    public StoredProfile Restore(string path, string laterPath)
    {
        using var laterFile = files.OpenRead(laterPath);
        var later = ProfileCodec.Open(laterFile).Trials.ToLookup(Profile.FingerprintOf);
        using var file = files.OpenRead(path);
        var earlier = ProfileCodec.Open(file);
        List<Trial?> trials = [.. earlier.Trials];
        foreach (var (index, fingerprint, entry) in earlier.Contents.Shared?.Trials ?? [])
        {
            var eeg = later[fingerprint].FirstOrDefault()?.Eeg;
            trials.Insert(Math.Clamp(index, 0, trials.Count), eeg is null ? null : entry.ToTrial(eeg.Microvolts));
        }

        return new StoredProfile(earlier.Contents with { Shared = null }, earlier.Model, [.. trials.OfType<Trial>()]);
    }

    public HashSet<ulong> FingerprintsIn(string path)
    {
        using var file = files.OpenRead(path);
        return [.. ProfileCodec.Open(file).Trials.Select(Profile.FingerprintOf)];
    }
}
