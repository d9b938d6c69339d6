using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Config;

/// <summary>A class, not a record, so that no generated ToString can print the password.</summary>
internal sealed class HotspotSettings
{
    /// <summary>The device's own address on its hotspot.</summary>
    public const string Address = "10.42.0.1";

    public bool IsEnabled { get; private init; }

    public required string Name { get; init; }

    /// <summary>Only root can read one that <c>setup</c> or the card stored.</summary>
    public string? Password { get; private init; }

    public static HotspotSettings Read(ConfigTable config)
    {
        var table = config.Table("hotspot");
        var password = table.Secret("password");
        return new HotspotSettings
        {
            IsEnabled = table.Flag("enabled") ?? false,
            Name = table.Parsed("name", WifiRules.CheckName) ?? DefaultName(),
            Password = password is null ? null : table.Checked("password", () => WifiRules.CheckPassword(password)),
        };
    }

    private static string DefaultName() => $"EdgeEmo-{DeviceSettings.MachineDigits()}";
}
