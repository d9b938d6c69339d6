using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Mqtt;

namespace EdgeEmo.Daemon.Settings;

/// <summary>Each setting's value and where that comes from. Of the password, only whether there is one.</summary>
internal sealed class SettingsListing(SettingsInForce inForce, MqttSettings broker)
{
    /// <summary>The words that have a colour of their own from the start.</summary>
    private static readonly string[] GridWords =
    [
        "stressed",
        "aroused",
        "excited",
        "sad",
        "neutral",
        "happy",
        "bored",
        "quiet",
        "calm",
    ];

    private readonly ConfigTable _config = inForce.ToConfig();
    private readonly ConfigTable _defaults = ReadDefaults();

    public SettingsReply ToReply(TryOutcome? tried) =>
        new(
            Keys().ToDictionary(key => key, Describe),
            inForce.Ignored.ToDictionary(ignored => ignored.Value.Key, ignored => ignored.Reason),
            inForce.Damage,
            IsBrokerLocal: broker.Listen is { } listen && System.Net.IPAddress.IsLoopback(listen.Address),
            tried
        );

    /// <summary>A test holds the shipped file's active lines to the real defaults.</summary>
    private static ConfigTable ReadDefaults()
    {
        using var shipped = new StreamReader(
            typeof(SettingsListing).Assembly.GetManifestResourceStream("config.toml")!
        );
        var defaults = ConfigFile.Parse(shipped.ReadToEnd());
        foreach (var word in GridWords)
        {
            defaults.Override($"palette.{word}", Palette.Default.ColorOf(word, labels: []).ToString(), "");
        }

        return defaults;
    }

    private IEnumerable<string> Keys()
    {
        var byEmotion =
            from config in new[] { _defaults, _config }
            from table in SettingKeys.ByEmotion
            from word in config.Table(table).Keys
            select SettingKeys.Spelling($"{table}.{word}");
        return SettingKeys.Fixed.Union(byEmotion).Union(inForce.Used.Values.Select(value => value.Key));
    }

    private ListedSetting Describe(string key)
    {
        var value = Find(_config, key);
        var content = ContentOf(key, value ?? Find(_defaults, key));
        var json = content is null ? null : ConfigJson.Write(content);
        if (key == SettingKeys.Password)
        {
            return new ListedSetting(json, SourceOfPassword(value), Origin: null);
        }

        var from = value?.Source ?? (inForce.Used.Find(key) is null ? SettingSource.Default : SettingSource.Page);

        // The installed file spells out every default, which is nobody's choice.
        var usual = Find(_defaults, key);
        if (from == SettingSource.File && value!.Content.Equals(usual?.Content))
        {
            from = SettingSource.Default;
        }

        return new ListedSetting(json, from, from is SettingSource.File or SettingSource.Flag ? value!.Origin : null);
    }

    private object? ContentOf(string key, ConfigValue? value) =>
        key switch
        {
            SettingKeys.Broker => broker.IsEmbedded ? MqttSettings.Embedded : broker.Address,
            SettingKeys.Username => broker.Username,
            SettingKeys.Password => broker.Password is not null,
            _ when value?.Content is string color && SettingKeys.TableOf(key) == "palette" => Rgb.Parse(color.Trim())
                .ToString(),
            _ when SettingKeys.Lists.Contains(key) => _config.Tables(key).ToList<object>(),
            _ => value?.Content,
        };

    private SettingSource SourceOfPassword(ConfigValue? value)
    {
        if (value?.Source == SettingSource.Page && inForce.Used.Find(SettingKeys.Password) is not null)
        {
            return SettingSource.Page;
        }

        return broker.Password is null ? SettingSource.Default : SettingSource.File;
    }

    private static ConfigValue? Find(ConfigTable config, string key)
    {
        var (table, name) = SettingKeys.Locate(config, key);
        return table.Peek(name);
    }
}
