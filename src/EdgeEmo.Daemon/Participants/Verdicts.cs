using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Participants;

/// <summary>Each profile's verdict. Reading one checks all its EEG, so it is kept until its file changes.</summary>
internal sealed class Verdicts(ProfileStore store, DeviceSettings device)
{
    private readonly Dictionary<string, (FileVersion Version, Trust Trust)> _known = [];

    public Trust Of(string profile)
    {
        // A file that was copied in under another spelling is not found here, and so is read each time.
        var file = new FileInfo(Path.Combine(ProfileFolder.PathOf(device), $"{profile}.profile"));
        var version = file.Exists ? new FileVersion(file.Length, file.LastWriteTimeUtc) : null;
        if (_known.TryGetValue(profile, out var known) && known.Version == version)
        {
            return known.Trust;
        }

        var trust = store.LoadReport(profile)?.Trust ?? Trust.Uncalibrated;
        if (version is not null)
        {
            _known[profile] = (version, trust);
        }

        return trust;
    }

    public void KeepOnly(IEnumerable<string> profiles)
    {
        foreach (var gone in _known.Keys.Except(profiles).ToList())
        {
            _known.Remove(gone);
        }
    }

    private sealed record FileVersion(long Bytes, DateTime Written);
}
