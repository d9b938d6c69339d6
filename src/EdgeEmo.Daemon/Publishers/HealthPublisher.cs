using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Time;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Publishers;

/// <summary>The <c>health</c> topic.</summary>
internal sealed class HealthPublisher : BackgroundService
{
    private const double BytesPerMib = 1024 * 1024;
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);

    private readonly string _instance = Random.Shared.GetHexString(8, lowercase: true);
    private readonly Lock _gate = new();
    private readonly HealthTracker _health;
    private readonly MessageBus _bus;
    private readonly EngineLoop _engine;
    private readonly SampleIntake _intake;
    private readonly TimeProvider _clock;
    private readonly WallClock _wallClock;
    private readonly SharedIdWatch _sharedId;
    private readonly long _start;

    public HealthPublisher(
        HealthTracker health,
        MessageBus bus,
        EngineLoop engine,
        SampleIntake intake,
        DeviceSettings device,
        TimeProvider clock,
        WallClock wallClock
    )
    {
        _health = health;
        _bus = bus;
        _engine = engine;
        _intake = intake;
        _clock = clock;
        _wallClock = wallClock;
        _sharedId = new SharedIdWatch(_instance, device.Id, health, clock);
        _start = clock.GetTimestamp();
        health.Changed += Publish;
        wallClock.Changed += Publish;
        bus.Listen(bus.Prefix + Topics.Health.Name, _sharedId.OnHealthHeard);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, _clock);
        do
        {
            _wallClock.FollowSystem();
            _sharedId.ForgetSilentRival();
            Publish();
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private void Publish()
    {
        lock (_gate)
        {
            var drops = new Dictionary<string, long> { [HealthMessage.RingDrops] = _intake.Ring.Overruns };
            foreach (var (queue, counter) in _health.Drops.OrderBy(pair => pair.Key))
            {
                drops[queue] = counter.Count;
            }

            var eegSeconds = _engine.EegSeconds;
            var busyMicroseconds = _engine.BusyTime.TotalMicroseconds;
            var message = new HealthMessage(
                Product.Version,
                _instance,
                UptimeSeconds: (long)_clock.GetElapsedTime(_start).TotalSeconds,
                MemoryMib: Math.Round(Environment.WorkingSet / BytesPerMib, 1),
                FullCollections: GC.CollectionCount(GC.MaxGeneration),
                eegSeconds,
                MicrosecondsPerEegSecond: eegSeconds == 0 ? null : Math.Round(busyMicroseconds / eegSeconds),
                drops,
                Problems: _health.Problems.OrderBy(pair => pair.Key).ToDictionary(),
                _wallClock.Source
            );
            _bus.Publish(Topics.Health, message);
        }
    }
}
