using System.Globalization;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Daemon.Time;

/// <summary>When this boot began. With the uptime that gives the time, whatever the system's clock does.</summary>
internal sealed record BootTime(DateTimeOffset At, TimeSource Source);

/// <summary>Keeps the boot's time over a restart of the daemon, in one line: boot id, Unix time, source.</summary>
internal sealed class ClockFile(DeviceSettings device, ISystemClock system, HealthTracker health)
{
    private const string Part = "clock";
    private const string FromPhone = "phone";
    private const string FromSystem = "synchronised";

    /// <summary>Milliseconds of some 300 years.</summary>
    private const long Latest = 10_000_000_000_000;

    private readonly string _path = Path.Combine(device.StateDir, "clock");

    /// <summary>Null unless it is of this boot.</summary>
    public BootTime? Load()
    {
        if (ReadWords() is not [var boot, var number, (FromPhone or FromSystem) and var word] || boot != system.BootId)
        {
            return null;
        }

        var source = word == FromPhone ? TimeSource.Phone : TimeSource.Synchronised;
        return long.TryParse(number, CultureInfo.InvariantCulture, out var millis) && millis is > 0 and < Latest
            ? new BootTime(DateTimeOffset.FromUnixTimeMilliseconds(millis), source)
            : null;
    }

    public void Save(BootTime time)
    {
        try
        {
            var word = time.Source == TimeSource.Phone ? FromPhone : FromSystem;
            Disk.Instance.CreateFolder(device.StateDir);
            Disk.Instance.ReplaceText(_path, $"{system.BootId} {time.At.ToUnixTimeMilliseconds()} {word}\n");
            health.Clear(Part);
        }
        catch (Exception unwritable) when (Disk.IsFailure(unwritable))
        {
            health.Report(Part, $"A restart will forget the time: {unwritable.Message}");
        }
    }

    private string[]? ReadWords()
    {
        try
        {
            return Disk.Instance.ReadLine(_path)?.Split(' ');
        }
        catch (Exception unreadable) when (Disk.IsFailure(unreadable))
        {
            return null;
        }
    }
}
