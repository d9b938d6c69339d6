using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Pipeline;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Topics;

/// <summary>The <c>health</c> topic. It also listens there, because another daemon's health means that two share one id.</summary>
internal sealed class HealthPublisher : BackgroundService
{
    private const string SharedIdProblem = "device_id";

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan SharedIdMemory = TimeSpan.FromMinutes(1);

    private readonly string _instance = Random.Shared.GetHexString(8, lowercase: true);
    private readonly Lock _gate = new();
    private readonly HealthTracker _health;
    private readonly MessageBus _bus;
    private readonly EngineLoop _engine;
    private readonly SampleIntake _intake;
    private readonly TimeProvider _clock;
    private readonly string _deviceId;
    private readonly long _start;
    private (string? Instance, long UptimeSeconds) _predecessor;
    private bool _hasSeenOwn;
    private long _rivalTimestamp;

    public HealthPublisher(
        HealthTracker health,
        MessageBus bus,
        EngineLoop engine,
        SampleIntake intake,
        DeviceSettings device,
        TimeProvider clock
    )
    {
        (_health, _bus, _engine, _intake, _clock, _deviceId, _start) = (
            health,
            bus,
            engine,
            intake,
            clock,
            device.Id,
            clock.GetTimestamp()
        );
        health.Changed += Publish;
        bus.Listen(bus.Prefix + "health", OnHealthHeard);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, _clock);
        do
        {
            if (_clock.GetElapsedTime(Volatile.Read(ref _rivalTimestamp)) > SharedIdMemory)
            {
                _health.Clear(SharedIdProblem);
            }

            Publish();
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static (string? Instance, long UptimeSeconds) SenderOf(ReadOnlyMemory<byte> payload)
    {
        try
        {
            using var document = JsonDocument.Parse(payload);
            return (
                document.RootElement.GetProperty("instance").GetString(),
                document.RootElement.GetProperty("uptime_s").GetInt64()
            );
        }
        catch (Exception notOurs)
            when (notOurs is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return default;
        }
    }

    private void OnHealthHeard(ReadOnlyMemory<byte> payload, bool isRetained)
    {
        var (instance, uptimeSeconds) = SenderOf(payload);
        if (instance is null || instance == _instance)
        {
            _hasSeenOwn |= instance is not null;
        }
        else if (isRetained && !_hasSeenOwn)
        {
            // Left by the run before this one. A broker that restarts from its saved state may bring it back.
            _predecessor = (instance, uptimeSeconds);
        }
        else if (!isRetained || instance != _predecessor.Instance || uptimeSeconds > _predecessor.UptimeSeconds)
        {
            Volatile.Write(ref _rivalTimestamp, _clock.GetTimestamp());
            _health.Report(
                SharedIdProblem,
                $"Another daemon on this broker also uses the device id '{_deviceId}', so their states are mixed. Give each its own with --device or `device` in config.toml."
            );
        }
    }

    private void Publish()
    {
        lock (_gate)
        {
            var drops = new JsonObject { ["ring"] = _intake.Ring.Overruns };
            foreach (var (queue, counter) in _health.Drops.OrderBy(pair => pair.Key))
            {
                drops[queue] = counter.Count;
            }

            var seconds = _engine.EegSeconds;
            _bus.Publish(
                "health",
                new JsonObject
                {
                    ["version"] = Product.Version,
                    ["instance"] = _instance,
                    ["uptime_s"] = (long)_clock.GetElapsedTime(_start).TotalSeconds,
                    ["memory_mib"] = Math.Round(Environment.WorkingSet / (1024.0 * 1024), 1),
                    ["full_collections"] = GC.CollectionCount(2),
                    ["eeg_s"] = seconds,
                    ["us_per_eeg_second"] =
                        seconds == 0 ? null : Math.Round(_engine.BusyTime.TotalMicroseconds / seconds),
                    ["drops"] = drops,
                    ["problems"] = new JsonObject(
                        _health
                            .Problems.OrderBy(pair => pair.Key)
                            .Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))
                    ),
                },
                Delivery.Retained
            );
        }
    }
}
