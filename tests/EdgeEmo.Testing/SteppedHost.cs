using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Pipeline;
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
    private readonly Task _reading;
    private readonly bool _isSourceLive;

    private SteppedHost(IHost host, TestClock clock)
    {
        _host = host;
        _clock = clock;
        _engine = host.Services.GetRequiredService<EngineLoop>();
        _isSourceLive = host.Services.GetRequiredService<IEegSource>().IsLive;
        _reading = host.Services.GetRequiredService<SourceRunner>().ExecuteTask!;
        _reading.ContinueWith(_ => clock.Changes.Announce(), TaskScheduler.Default);
    }

    public long EegSeconds => _engine.EegSeconds;

    public long StateCount => _engine.EegSeconds + _engine.SilentSeconds;

    public static async Task<SteppedHost> StartAsync(
        ConfigTable config,
        TestClock clock,
        LogBook log,
        Action<IServiceCollection>? replace
    )
    {
        var host = DaemonHost.Build(config, services =>
        {
            services.AddSingleton<TimeProvider>(clock);
            services.RemoveAll<ILoggerProvider>().AddSingleton<ILoggerProvider>(log);
            services.AddSingleton<IHostLifetime, NoSignals>();

            // So a service that holds up the stop fails the test, and is not quietly left behind.
            services.Configure<HostOptions>(options => options.ShutdownTimeout = Timeout.InfiniteTimeSpan);
            AddLastWords(services);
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

    /// <summary>Moves the clock, and waits until the engine has dealt with all the EEG that is now due.</summary>
    public async Task StepAsync(TimeSpan time)
    {
        await SettleAsync();
        _clock.Advance(time);
        await SettleAsync();
    }

    /// <summary>Waits until the engine, and a replay that has not ended, both sleep on the clock.</summary>
    public Task SettleAsync() => _clock.Changes.WaitUntilAsync(IsSettled, () => "the source and the engine to sleep");

    /// <summary>Stops the daemon with the clock standing still.</summary>
    /// <param name="hearLastWords">Runs once the outputs have stopped, and before the link to the broker does.</param>
    public async Task StopAsync(Func<Task> hearLastWords)
    {
        using (_host)
        {
            _host.Services.GetRequiredService<LastWords>().HearAsync = hearLastWords;
            _host.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();
            await DaemonHost.WaitForStopAsync(_host).WaitAsync(Wait.Deadline);
        }
    }

    /// <summary>Stops a daemon that nobody listens to. The clock runs, in case its farewell is stuck.</summary>
    public async Task StopUnheardAsync()
    {
        var stopping = StopAsync(() => Task.CompletedTask);
        while (await Task.WhenAny(stopping, Task.Delay(TimeSpan.FromMilliseconds(100))) != stopping)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
        }

        await stopping;
    }

    // Services stop in the reverse of their order, so this one goes just behind the link.
    private static void AddLastWords(IServiceCollection services)
    {
        var link = services
            .SkipWhile(service => service.ServiceType != typeof(MqttLink))
            .First(service => service.ServiceType == typeof(IHostedService));
        var lastWords = new LastWords();
        services.AddSingleton(lastWords);
        services.Insert(services.IndexOf(link) + 1, ServiceDescriptor.Singleton<IHostedService>(lastWords));
    }

    private bool IsSettled()
    {
        var isReplaying = !_isSourceLive && !_reading.IsCompleted;
        return _clock.SleepingThreads == (isReplaying ? 2 : 1);
    }

    /// <summary>The link cuts off a message that it is sending as it stops. This lets it finish first.</summary>
    private sealed class LastWords : IHostedService
    {
        public Func<Task> HearAsync { get; set; } = () => Task.CompletedTask;

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => HearAsync();
    }

    /// <summary>Ctrl+C and SIGTERM belong to the test runner.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
