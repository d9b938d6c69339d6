using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>
/// The emotions that a setting may name: the known words, and the user's own from the configuration and the stored
/// profiles.
/// </summary>
internal sealed class EmotionVocabulary(ConfigTable config)
{
    private readonly string[] _written =
    [
        .. Schedule.Read(config.Table("calibration")).Labels,
        .. EmotionWords.Known,
        .. config.Table("palette").Keys.Select(key => Names.Normalize(key.ToLowerInvariant())),
    ];

    /// <summary>The word in lower case, or a refusal at the line of <paramref name="key"/>.</summary>
    public string Check(ConfigTable table, string key, string word)
    {
        var label = table.Checked(key, () => Names.CheckLabel(word));
        if (_written.Contains(label) || IsInAProfile(label))
        {
            return label;
        }

        throw table.Error(
            key,
            $"names {Names.Quote(word)}, which is not a known emotion. "
                + $"Did you mean '{Names.Nearest(label, _written)}'? "
                + "For a word of your own, add it to calibration.labels or give it a colour under [palette]."
        );
    }

    private bool IsInAProfile(string label)
    {
        try
        {
            var folder = ProfileFolder.PathOf(DeviceSettings.Read(config));

            // The daemon reports a damaged profile when it loads it.
            var profiles = new ProfileStore(folder, warn: _ => { });
            return profiles.Names().Any(name => profiles.LoadSummary(name)?.Model?.Labels.Contains(label) == true);
        }
        catch (Exception unreadable) when (unreadable is InputException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
