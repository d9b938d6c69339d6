using System.Text.Json;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Mqtt;

namespace EdgeEmo.Daemon.Settings;

/// <summary>A class, not a record, so that no generated ToString can print a password.</summary>
internal sealed class StoredValue(string key, JsonElement json)
{
    public string Key => key;

    /// <summary>Null unsets what config.toml sets.</summary>
    public JsonElement Json => json;
}

/// <summary>What the page has set.</summary>
/// <param name="PasswordBroker">The broker that the password was given for. No other is ever sent it.</param>
internal sealed record StoredSettings(IReadOnlyList<StoredValue> Values, string? PasswordBroker)
{
    public static StoredSettings None { get; } = new([], PasswordBroker: null);

    /// <summary>A copy of the configuration with these values over the file's, and under the flags'.</summary>
    public ConfigTable Over(ConfigTable written)
    {
        var config = written.Copy();
        foreach (var value in Values.Where(value => value.Key != SettingKeys.Password))
        {
            var (table, name) = SettingKeys.Locate(config, SettingKeys.Check(value.Key));
            if (table.Peek(name)?.Source != SettingSource.Flag)
            {
                table.Replace(name, ConfigJson.Read(value.Json, table, name));
            }
        }

        var mqtt = config.Table("mqtt");
        var broker = MqttSettings.BrokerOf(mqtt);
        var noPassword = ConfigJson.FromThePage("");
        if (broker == PasswordBroker && Find(SettingKeys.Password) is { } password)
        {
            mqtt.Replace("password", ConfigJson.Read(password.Json, mqtt, "password") ?? noPassword);
        }
        else if (broker != MqttSettings.BrokerOf(written.Copy().Table("mqtt")))
        {
            // The file's password is for the file's broker. Whoever has the page must not get it sent to their own.
            mqtt.Replace("password", noPassword);
        }

        return config;
    }

    public StoredValue? Find(string key) => Values.FirstOrDefault(value => value.Key == key);

    public StoredSettings With(IEnumerable<StoredValue> more) => this with { Values = [.. Values, .. more] };

    public StoredSettings Without(Func<string, bool> isDropped) =>
        this with
        {
            Values = [.. Values.Where(value => !isDropped(value.Key))],
        };
}
