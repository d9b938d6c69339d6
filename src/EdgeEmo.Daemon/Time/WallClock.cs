using EdgeEmo.Storage.Studies;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Time;

/// <summary>One moment, as the wall clock and the boot's own clock give it.</summary>
internal readonly record struct ClockReading(DateTimeOffset Time, TimeSource Source, TimeSpan Uptime);

/// <summary>
/// The best time of day that the daemon knows: the system's once it has been synchronised, or else a phone's, or else
/// whatever the system says. Use it for every time that is stored or shown, and never for a duration.
/// </summary>
internal sealed class WallClock(ISystemClock system, ClockFile file, ILogger<WallClock> log) : IHostedService
{
    /// <summary>A synchronised clock and the uptime are slewed together, so they part only by a step.</summary>
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(0.1);

    private readonly Lock _gate = new();
    private volatile BootTime? _boot;
    private BootTime? _stored;

    /// <summary>The time has become known, or is now known to be another. It may be raised on any thread.</summary>
    public event Action? Changed;

    /// <summary>For any thread. It allocates nothing.</summary>
    public DateTimeOffset Now => Read().Time;

    public TimeSource Source => _boot?.Source ?? TimeSource.Unsynchronised;

    public string BootId => system.BootId;

    /// <summary>How far <see cref="Now"/> is ahead of the system's clock.</summary>
    public TimeSpan Offset => Now - system.UtcNow;

    public ClockReading Read()
    {
        var uptime = system.Uptime;
        return _boot is { } boot
            ? new ClockReading(boot.At + uptime, boot.Source, uptime)
            : new ClockReading(system.UtcNow, TimeSource.Unsynchronised, uptime);
    }

    /// <summary>An earlier moment of this boot, by what is known now.</summary>
    public ClockReading At(TimeSpan uptime)
    {
        var now = Read();
        return new ClockReading(now.Time - (now.Uptime - uptime), now.Source, uptime);
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _boot = _stored = file.Load();
        FollowSystem();
        if (_boot is null)
        {
            log.LogInformation("The clock is not synchronised, so times may be wrong until a phone opens the page.");
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Takes the system's time if that is synchronised, and says whether it is.</summary>
    public bool FollowSystem()
    {
        lock (_gate)
        {
            // Read before and after, so that a time from before a step is never taken for a synchronised one.
            var before = SystemsBootTime();
            var isSynchronised = system.IsSynchronised();
            var at = SystemsBootTime();
            var isNews = _boot is not { Source: TimeSource.Synchronised } known || (known.At - at).Duration() > Step;
            if (isSynchronised && isNews && (at - before).Duration() <= Step)
            {
                Set(new BootTime(at, TimeSource.Synchronised));
            }

            // A restart can ask the system again, so an ordinary boot with a network writes nothing.
            if (!isSynchronised || _stored is not null)
            {
                Store();
            }

            return isSynchronised;
        }
    }

    /// <summary>False if the system's clock is synchronised, which is then kept.</summary>
    public bool TakeFromPhone(DateTimeOffset time)
    {
        var at = time - system.Uptime;
        lock (_gate)
        {
            if (FollowSystem())
            {
                return false;
            }

            Set(new BootTime(at, TimeSource.Phone));
            Store();
        }

        log.LogInformation("Took the time from a phone: it is {Time}.", RecordingTime.TextOf(time));
        return true;
    }

    private DateTimeOffset SystemsBootTime() => system.UtcNow - system.Uptime;

    private void Set(BootTime time)
    {
        _boot = time;
        Changed?.Invoke();
    }

    private void Store()
    {
        if (_boot is { } boot && boot != _stored)
        {
            _stored = boot;
            file.Save(boot);
        }
    }
}
