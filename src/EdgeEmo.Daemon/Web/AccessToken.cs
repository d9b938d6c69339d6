using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Daemon.Web;

/// <summary>
/// The secret in the page's link. It is made once and kept, so that a phone stays signed in over restarts.
/// </summary>
internal sealed class AccessToken(DeviceSettings device, HealthTracker health)
{
    private const int HexDigits = 32;

    public string Value => field ??= LoadOrMake();

    public static string PathIn(string stateDir) => Path.Combine(stateDir, "page-token");

    /// <summary>Null where there is none, or it is damaged.</summary>
    public static string? Load(string stateDir)
    {
        try
        {
            using var reader = File.OpenText(PathIn(stateDir));

            // Enough for a token with blanks around it, however large the file is.
            var start = new char[2 * HexDigits];
            var length = reader.ReadBlock(start);
            var token = new string(start, 0, length).Trim();
            return token.Length == HexDigits && token.All(char.IsAsciiHexDigit) ? token : null;
        }
        catch (IOException absent) when (absent is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    public bool Matches(string? offered) =>
        CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(offered.AsSpan()),
            MemoryMarshal.AsBytes(Value.AsSpan())
        );

    // On Linux the library's generator would load OpenSSL, which then takes 5 MiB for as long as the daemon runs.
    private static string MakeToken()
    {
        if (!OperatingSystem.IsLinux())
        {
            return RandomNumberGenerator.GetHexString(HexDigits, lowercase: true);
        }

        var bytes = new byte[HexDigits / 2];
        using var kernel = new FileStream("/dev/urandom", FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        kernel.ReadExactly(bytes);
        return Convert.ToHexStringLower(bytes);
    }

    private string LoadOrMake()
    {
        var fresh = MakeToken();
        try
        {
            if (Load(device.StateDir) is { } stored)
            {
                return stored;
            }

            PrivateFile.Replace(PathIn(device.StateDir), Encoding.ASCII.GetBytes(fresh + "\n"));
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            health.Report(
                "page_token",
                $"The page's token cannot be kept, so its link will change at the next start. {failure.Message}"
            );
        }

        return fresh;
    }
}
