using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Recording;

/// <param name="Folder">Null for <c>recordings</c> in the state folder.</param>
/// <param name="KeepBytes">Null keeps everything.</param>
internal sealed record RecordingSettings(
    RecordingStart Start,
    string? Folder,
    int RotateSeconds,
    long MinFreeBytes,
    long? KeepBytes,
    double? KeepSeconds
)
{
    public const long BytesPerMegabyte = 1_000_000;

    private const int MinutesPerDay = 24 * 60;
    private const double MaxMegabytes = 1e9;
    private const double MaxHours = 1e6;

    public string FolderOn(DeviceSettings device) => Folder ?? Path.Combine(device.StateDir, "recordings");

    public static RecordingSettings Read(ConfigTable table)
    {
        var start = table.Choice("start", "command", "boot", "worn") ?? "command";
        var folder = table.FullPath("folder");
        var rotateMinutes = table.Number("rotate_minutes", 0.1, MinutesPerDay) ?? 60;
        var minFreeMegabytes = table.Number("min_free_mb", 0, MaxMegabytes) ?? 200;
        var keepMegabytes = table.Number("keep_mb", 0, MaxMegabytes) ?? 0;
        var keepHours = table.Number("keep_hours", 0, MaxHours) ?? 0;
        return new RecordingSettings(
            Enum.Parse<RecordingStart>(start, ignoreCase: true),
            folder,
            RotateSeconds: (int)Math.Round(TimeSpan.SecondsPerMinute * rotateMinutes),
            MinFreeBytes: (long)(BytesPerMegabyte * minFreeMegabytes),
            KeepBytes: keepMegabytes > 0 ? (long)(BytesPerMegabyte * keepMegabytes) : null,
            KeepSeconds: keepHours > 0 ? TimeSpan.SecondsPerHour * keepHours : null
        );
    }
}
