using EdgeEmo.Daemon.Pipeline;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>
/// Feeds systemd's watchdog only while the engine thread makes progress. A missing headset or broker is no stall.
/// </summary>
/// <param name="readProgress">Such as <see cref="EngineLoop.Passes"/>.</param>
internal sealed class Watchdog(TimeSpan timeout, Func<long> readProgress, ISystemdNotifier notifier, TimeProvider clock)
    : BackgroundService
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    private readonly PeriodicTimer _timer = new(timeout / 3, clock);

    /// <summary>The unit's <c>WatchdogSec</c>, or null where there is no watchdog.</summary>
    public static TimeSpan? TimeoutFromSystemd() =>
        long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), out var microseconds) && microseconds >= 3000
            ? TimeSpan.FromMicroseconds(microseconds)
            : null;

    public override void Dispose()
    {
        _timer.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var lastProgress = 0L;
        while (await _timer.WaitForNextTickAsync(stoppingToken))
        {
            var progress = readProgress();
            if (progress != lastProgress)
            {
                notifier.Notify(Alive);
            }

            lastProgress = progress;
        }
    }
}
