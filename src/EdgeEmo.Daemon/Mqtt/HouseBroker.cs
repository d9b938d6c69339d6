using EdgeEmo.Daemon.Checks;

namespace EdgeEmo.Daemon.Mqtt;

/// <summary>The Mosquitto that this machine starts by itself. It exits if it finds its port taken.</summary>
/// <param name="IsService">Whether systemd runs the daemon, and so would start it again and again.</param>
internal sealed record HouseBroker(Machine Machine, bool IsService)
{
    private const string EnabledUnits = "/etc/systemd/system/multi-user.target.wants";
    private const string Unit = "mosquitto.service";

    public static HouseBroker OfThisMachine =>
        new(new Machine(), IsService: Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not null);

    private bool IsEnabled => Machine.Has("/run/systemd/system") && Machine.Has($"{EnabledUnits}/{Unit}");

    /// <summary>Also while it is not running, as during its upgrade.</summary>
    public bool Wants(int port)
    {
        if (!IsEnabled)
        {
            return false;
        }

        var extraFiles = Machine
            .List("/etc/mosquitto/conf.d")
            .Where(file => file.EndsWith(".conf", StringComparison.Ordinal));
        var ports = extraFiles.Append("/etc/mosquitto/mosquitto.conf").SelectMany(PortsIn);
        return ports.DefaultIfEmpty($"{MqttSettings.DefaultPort}").Contains($"{port}");
    }

    /// <summary>Its package enables it shortly before it first starts. Null where that cannot be watched.</summary>
    public IDisposable? WatchForEnabling(Action onEnabled)
    {
        try
        {
            var watcher = new FileSystemWatcher(Machine.PathOf(EnabledUnits), Unit);
            watcher.Created += (_, _) => onEnabled();
            watcher.EnableRaisingEvents = true;
            return watcher;
        }
        catch (Exception failure) when (failure is ArgumentException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private IEnumerable<string> PortsIn(string file) =>
        (Machine.Read(file) ?? "")
            .Split('\n')
            .Select(line => line.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is ["listener" or "port", _, ..])
            .Select(words => words[1]);
}
