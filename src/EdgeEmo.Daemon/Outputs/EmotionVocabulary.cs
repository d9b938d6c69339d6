using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Daemon.Outputs;

/// <summary>
/// The emotions that a setting may name: the known words, and the user's own. A word that a profile once had stays
/// valid whatever becomes of that profile, so an unknown one is refused only on a device that never had any.
/// </summary>
internal sealed class EmotionVocabulary(ConfigTable config)
{
    private readonly string[] _written =
    [
        .. Schedule.Read(config.Table("calibration")).Labels,
        .. EmotionWords.Known,
        .. config.Table("palette").Keys.Select(key => Names.Normalize(key.ToLowerInvariant())),
    ];

    private readonly Dictionary<string, string> _unknown = [];

    public UnknownEmotions Unknown => new(_unknown);

    private string Folder => ProfileFolder.PathOf(DeviceSettings.Read(config));

    /// <summary>The word in lower case, or a refusal at the line of <paramref name="key"/>.</summary>
    public string Check(ConfigTable table, string key, string word)
    {
        var label = table.Checked(key, () => Names.CheckLabel(word));
        if (_written.Contains(label) || IsInAProfile(label))
        {
            return label;
        }

        var refusal = table.Error(
            key,
            $"names {Names.Quote(word)}, which is not a known emotion.{Names.Suggestion(label, _written)} "
                + "For a word of your own, add it to calibration.labels or give it a colour under [palette]."
        );
        if (!MayHaveHadAProfile())
        {
            throw refusal;
        }

        _unknown.TryAdd(label, refusal.Message);
        return label;
    }

    // Deleting the last profile leaves the file that names the active one.
    private bool MayHaveHadAProfile()
    {
        try
        {
            return Directory.EnumerateFileSystemEntries(Folder).Any();
        }
        catch (Exception unreadable) when (Disk.IsFailure(unreadable))
        {
            return unreadable is not DirectoryNotFoundException;
        }
    }

    private bool IsInAProfile(string label)
    {
        try
        {
            // The daemon reports a damaged profile when it loads it.
            var profiles = new ProfileStore(Folder, warn: _ => { });
            return profiles.Names().Any(name => profiles.LoadSummary(name)?.Model?.Labels.Contains(label) == true);
        }
        catch (Exception unreadable) when (unreadable is InputException || Disk.IsFailure(unreadable))
        {
            return false;
        }
    }
}

/// <param name="Warnings">One for each word that neither the configuration nor a stored profile knows.</param>
internal sealed record UnknownEmotions(IReadOnlyDictionary<string, string> Warnings);
