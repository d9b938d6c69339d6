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

    private string LoadOrMake()
    {
        var fresh = RandomNumberGenerator.GetHexString(HexDigits, lowercase: true);
        try
        {
            if (Load(device.StateDir) is { } stored)
            {
                return stored;
            }

            Store(fresh);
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

    // Not through AtomicFile, whose files the service's group may read.
    private void Store(string token)
    {
        var files = Disk.Instance;
        var path = PathIn(device.StateDir);
        var unfinished = path + ".new";
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        files.CreateFolder(device.StateDir);
        files.Delete(unfinished);
        using (var file = new FileStream(unfinished, options))
        {
            file.Write(Encoding.ASCII.GetBytes(token + "\n"));
            files.Sync(file);
        }

        files.Move(unfinished, path);
        files.SyncFolder(device.StateDir);
    }
}
