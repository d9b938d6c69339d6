using System.IO.Hashing;
using System.Text;
using EdgeEmo.Core;

namespace EdgeEmo.Daemon.Config;

/// <param name="Id">The level after <c>edgeemo/</c> in every topic.</param>
/// <param name="Fingerprint">Six hex digits that tell this installation from any other, also over restarts.</param>
internal sealed record DeviceSettings(string Id, string StateDir, string Fingerprint)
{
    private const int FingerprintDigits = 6;
    private const int MaxHostLetters = 32;

    /// <summary>The board's serial comes first, because cloned SD cards share a machine id.</summary>
    private static readonly string[] IdentityFiles = ["/sys/firmware/devicetree/base/serial-number", "/etc/machine-id"];

    public static DeviceSettings Read(ConfigTable config)
    {
        var stateDir = config.FullPath("state_dir") ?? DefaultStateDir();
        var firstPath = DeviceIdNote.Read(stateDir)?.FirstPath ?? stateDir;
        var hash = Crc32.HashToUInt32(Encoding.UTF8.GetBytes(MachineIdentity() + firstPath));
        var fingerprint = hash.ToString("x8")[..FingerprintDigits];

        // Every fresh Pi is called raspberrypi, so the host name alone would not do.
        var id = ChosenId(config) ?? $"{PlainHostName()}-{fingerprint}";
        return new DeviceSettings(id, stateDir, fingerprint);
    }

    /// <summary>Not respelt as other names are, because subscribers match a topic letter by letter.</summary>
    public static string? ChosenId(ConfigTable config) =>
        config.Parsed("device", id => Names.CheckAsWritten(id, "The device"));

    /// <summary>Four hex digits that tell this machine from its neighbours, whatever its state folder.</summary>
    public static string MachineDigits() => $"{Crc32.HashToUInt32(Encoding.UTF8.GetBytes(MachineIdentity())):x8}"[..4];

    private static string PlainHostName()
    {
        var letters = Environment.MachineName.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-');
        return string.Concat(letters.Take(MaxHostLetters)).ToLowerInvariant();
    }

    public static string DefaultStateDir()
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
        foreach (var path in IdentityFiles.Where(File.Exists))
        {
            try
            {
                return File.ReadAllText(path);
            }
            catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
            {
                // The next one may do.
            }
        }

        return Environment.MachineName;
    }
}
