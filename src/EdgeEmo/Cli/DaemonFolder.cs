using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Settings;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Cli;

/// <summary>What a command finds out from the state folder of the daemon that it talks to.</summary>
internal static class DaemonFolder
{
    public const string Installed = "/var/lib/edgeemo";

    /// <summary>The caller's own first. Unless state_dir is set, it may be the installed service's.</summary>
    public static string[] Candidates(ConfigTable config)
    {
        var own = DeviceSettings.Read(config).StateDir;
        return config.Find("state_dir") is null && Directory.Exists(Installed) ? [own, Installed] : [own];
    }

    /// <summary>The broker and login that the daemon uses, which the page may have changed.</summary>
    public static MqttSettings BrokerOf(ConfigTable config)
    {
        var files = Candidates(config).Select(folder => new SettingsFile(folder));
        var stored = files.Select(file => file.Read().Stored).FirstOrDefault(found => found.Values.Count > 0);
        var login = (stored ?? StoredSettings.None).Without(key => SettingKeys.TableOf(key) != "mqtt");
        var inForce = SettingsInForce.Of(config, Check, login);
        return MqttSettings.Read(inForce.ToConfig().Table("mqtt"));
    }

    /// <summary>Only root and the service can read what the installed service's page has set.</summary>
    public static bool MayHideBroker(ConfigTable config) =>
        !Environment.IsPrivilegedProcess
        && Candidates(config).Contains(Installed)
        && config.Table("mqtt").Peek("broker")?.Source != SettingSource.Flag;

    private static CheckedSettings Check(ConfigTable config)
    {
        var services = new ServiceCollection();
        MqttModule.Add(config, services);
        return new CheckedSettings(services);
    }
}
