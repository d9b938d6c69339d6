using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Time;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Testing;

/// <summary>One run of a hosted daemon. All that the rig knows of the daemon's threads is here.</summary>
internal sealed class SteppedHost
{
    private readonly IHost _host;
    private readonly TestClock _clock;
    private readonly EngineLoop _engine;
    private readonly BusWatch _bus;
    private readonly Task _reading;
    private readonly bool _isSourceLive;

    private SteppedHost(IHost host, TestClock clock)
    {
        _host = host;
        _clock = clock;
        _engine = host.Services.GetRequiredService<EngineLoop>();
        _bus = host.Services.GetRequiredService<BusWatch>();
        _isSourceLive = host.Services.GetRequiredService<IEegSource>().IsLive;
        _reading = host.Services.GetRequiredService<SourceRunner>().ExecuteTask!;
        _reading.ContinueWith(_ => clock.Changes.Announce(), TaskScheduler.Default);
    }

    public IServiceProvider Services => _host.Services;

    public long EegSeconds => _engine.EegSeconds;

    public long StateCount => _engine.EegSeconds + _engine.SilentSeconds;

    public static async Task<SteppedHost> StartAsync(
        ConfigTable config,
        TestClock clock,
        TestSystemClock system,
        LogBook log,
        Action<IServiceCollection>? replace
    )
    {
        var host = DaemonHost.Build(config, services =>
        {
            services.AddSingleton<TimeProvider>(clock).AddSingleton<ISystemClock>(system);
            services.RemoveAll<ILoggerProvider>().AddSingleton<ILoggerProvider>(log);
            services.AddSingleton<IHostLifetime, NoSignals>();

            // So a service that holds up the stop fails the test, and is not quietly left behind.
            services.Configure<HostOptions>(options => options.ShutdownTimeout = Timeout.InfiniteTimeSpan);
            AddFence(services);
            AddBusWatch(services);
            replace?.Invoke(services);
        });
        try
        {
            await host.StartAsync();
            return new SteppedHost(host, clock);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    /// <summary>Moves the clock, and waits until the states of all the EEG that is now due are on the bus.</summary>
    public async Task StepAsync(TimeSpan time)
    {
        await SettleAsync();
        _clock.Advance(time);
        await SettleAsync();

        // A state that reached the bus only later would pass for a fresh one.
        await _bus.WaitForAsync(Topics.State.Name, StateCount);
    }

    /// <summary>Waits until the engine, and a replay that has not ended, both sleep on the clock.</summary>
    public Task SettleAsync() => _clock.Changes.WaitUntilAsync(IsSettled, () => "the source and the engine to sleep");

    /// <summary>Stops the daemon with the clock standing still.</summary>
    /// <param name="afterLink">Awaited once the link has stopped, and before the embedded broker does.</param>
    public async Task StopAsync(Func<Task>? afterLink = null)
    {
        using (_host)
        {
            _host.Services.GetServices<IHostedService>().OfType<Fence>().Single().PassAsync = afterLink;
            _host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
            await DaemonHost.WaitForStopAsync(_host).WaitAsync(Wait.Deadline);
        }
    }

    /// <summary>Stops a daemon that nobody listens to. The clock runs, in case its farewell is stuck.</summary>
    public async Task StopUnheardAsync()
    {
        var stopping = StopAsync();
        while (await Task.WhenAny(stopping, Task.Delay(TimeSpan.FromMilliseconds(100))) != stopping)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
        }

        await stopping;
    }

    // Services stop in the reverse of their order, so this one stops just after the link.
    private static void AddFence(IServiceCollection services)
    {
        var link = services
            .SkipWhile(service => service.ServiceType != typeof(MqttLink))
            .First(service => service.ServiceType == typeof(IHostedService));
        services.Insert(services.IndexOf(link), ServiceDescriptor.Singleton<IHostedService>(new Fence()));
    }

    private static void AddBusWatch(IServiceCollection services)
    {
        var engine = services
            .SkipWhile(service => service.ServiceType != typeof(EngineLoop))
            .First(service => service.ServiceType == typeof(IHostedService));
        var watch = ServiceDescriptor.Singleton<IHostedService>(provider => provider.GetRequiredService<BusWatch>());
        services.AddSingleton<BusWatch>().Insert(services.IndexOf(engine), watch);
    }

    private bool IsSettled()
    {
        var isReplaying = !_isSourceLive && !_reading.IsCompleted;
        return _clock.SleepingThreads == (isReplaying ? 2 : 1);
    }

    /// <summary>Holds up a stop, because a busy probe drops what it has not yet read when its broker closes.</summary>
    private sealed class Fence : IHostedService
    {
        public Func<Task>? PassAsync { get; set; }

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => PassAsync?.Invoke() ?? Task.CompletedTask;
    }

    /// <summary>
    /// Counts what the daemon says, with or without a broker. It holds back the EEG until the publishers have begun:
    /// they start on the pool, and a late one would miss the headset's first change.
    /// </summary>
    private sealed class BusWatch(MessageBus bus) : IHostedService
    {
        // Under the link's name, so that health lists no queue of the rig's.
        private readonly MessageBus.Subscription _messages = bus.Subscribe("mqtt", capacity: int.MaxValue);
        private readonly Dictionary<string, long> _counts = [];

        public async Task StartAsync(CancellationToken cancellationToken)
        {
            await WaitForAsync(Topics.Headset.Name, count: 1);
            await WaitForAsync(Topics.Health.Name, count: 1);
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public async Task WaitForAsync(string subtopic, long count)
        {
            using var deadline = new CancellationTokenSource(Wait.Deadline);
            while (_counts.GetValueOrDefault(subtopic) < count)
            {
                var message = await _messages.NextAsync(deadline.Token);
                if (message.Subtopic is { } heard)
                {
                    _counts[heard] = _counts.GetValueOrDefault(heard) + 1;
                }
            }
        }
    }

    /// <summary>Ctrl+C and SIGTERM belong to the test runner.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
