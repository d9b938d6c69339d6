using System.IO.Hashing;
using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Config;

/// <param name="Id">The level after <c>edgeemo/</c> in every topic.</param>
/// <param name="Fingerprint">Six hex digits that tell this installation from any other, and stay the same over restarts.</param>
internal sealed record DeviceSettings(string Id, string StateDir, string Fingerprint)
{
    public static DeviceSettings Read(ConfigTable config)
    {
        var stateDir = config.FullPath("state_dir") ?? DefaultStateDir();
        var fingerprint = Crc32.HashToUInt32(Encoding.UTF8.GetBytes(MachineIdentity() + stateDir)).ToString("x8")[..6];

        // Every fresh Pi is called raspberrypi, so the host name alone would not do.
        var host = string.Concat(
            Environment.MachineName.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-').Take(32)
        );
        var id = config.Parsed("device", name => Names.Check(name, "The device"))
            ?? $"{host.ToLowerInvariant()}-{fingerprint}";
        return new DeviceSettings(id, stateDir, fingerprint);
    }

    private static string DefaultStateDir()
    {
        if (Environment.GetEnvironmentVariable("STATE_DIRECTORY") is { Length: > 0 } fromSystemd)
        {
            return fromSystemd.Split(':')[0];
        }

        var stateHome = Environment.GetEnvironmentVariable("XDG_STATE_HOME") is { Length: > 0 } chosen
            ? chosen
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".local", "state");
        return Path.GetFullPath(Path.Combine(stateHome, "edgeemo"));
    }

    private static string MachineIdentity()
    {
        // The board's serial comes first: cloned SD cards share a machine id.
        foreach (var path in (string[])["/sys/firmware/devicetree/base/serial-number", "/etc/machine-id"])
        {
            try
            {
                return File.ReadAllText(path);
            }
            catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
            {
                continue;
            }
        }

        return Environment.MachineName;
    }
}
