using EdgeEmo.Storage.Files;

namespace EdgeEmo.Daemon.Config;

/// <summary>
/// What the state folder remembers of the default device id. It holds the path that went into the id and not the id
/// alone, so that a moved folder keeps its topics while a cloned SD card gets its own.
/// </summary>
/// <param name="LastId">The default id of the latest start.</param>
/// <param name="FirstPath">Where the state folder was at its first start.</param>
internal sealed record DeviceIdNote(string LastId, string FirstPath)
{
    public const string FileName = "device-id";

    private const int MaxBytes = 8192;

    /// <summary>Null where there is none that can be read.</summary>
    public static DeviceIdNote? Read(string stateDir)
    {
        var path = Path.Combine(stateDir, FileName);
        try
        {
            var lines = Disk.Instance.SizeOf(path) <= MaxBytes ? File.ReadAllLines(path) : [];
            return lines is [var id, var firstPath] ? new DeviceIdNote(id, firstPath) : null;
        }
        catch (Exception unreadable) when (Disk.IsFailure(unreadable))
        {
            return null;
        }
    }

    public void Write(string stateDir)
    {
        Disk.Instance.CreateFolder(stateDir);
        Disk.Instance.ReplaceText(Path.Combine(stateDir, FileName), $"{LastId}\n{FirstPath}\n");
    }
}
