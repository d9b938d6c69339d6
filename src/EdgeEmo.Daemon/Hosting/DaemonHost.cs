using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.HomeAssistant;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Outputs;
using EdgeEmo.Daemon.Participants;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Publishers;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Settings;
using EdgeEmo.Daemon.Streams;
using EdgeEmo.Daemon.Time;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Daemon.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>Puts the daemon together from its modules.</summary>
internal static class DaemonHost
{
    /// <summary>
    /// A module reads its settings, refuses bad ones and registers its services; it opens nothing.
    /// Services start in this order and stop in reverse, so the outputs outlive the EEG and the broker outlives them.
    /// </summary>
    private static readonly Action<ConfigTable, IServiceCollection>[] Modules =
    [
        MessagingModule.Add,
        TimeModule.Add,
        WearersModule.Add, // Before anybody can connect: it loads the wearer, their profile and the pause.
        MqttModule.Add,
        PublishersModule.Add,
        CalibrationModule.Add,
        HomeAssistantModule.Add,
        OutputsModule.Add,
        CopiesModule.Add, // After the lights, which show a stick that is plugged in already.
        WebModule.Add,
        RecordingModule.Add,
        ParticipantsModule.Add,
        StreamsModule.Add,
        PipelineModule.Add,
    ];

    /// <summary>Checks the whole configuration. The result holds every module's settings.</summary>
    public static IServiceCollection Configure(ConfigTable config, IServiceCollection? services = null)
    {
        services ??= new ServiceCollection().AddLogging();
        services
            .AddSingleton(TimeProvider.System)
            .AddSingleton(DeviceSettings.Read(config))
            .AddSingleton<HealthTracker>()
            .AddPart<CardNote>();
        if (!config.Has("device"))
        {
            services.AddPart<DeviceIdKeeper>();
        }

        foreach (var module in Modules)
        {
            module(config, services);
        }

        config.RejectUnknownKeys();
        return services;
    }

    /// <summary>config.toml and the flags, with what the page has stored between them.</summary>
    public static SettingsInForce LoadSettings(ConfigTable written) =>
        SettingsInForce.Load(written, DeviceSettings.Read(written).StateDir, config => new(Configure(config)));

    /// <param name="replace">Lets a caller put its own clock, source or device in place of the real one.</param>
    public static IHost Build(ConfigTable config, Action<IServiceCollection>? replace = null)
    {
        // The empty builder reads no settings and watches no folder. Under systemd that would be all of /.
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = "/" });
        builder
            .Logging.AddFilter("Microsoft", LogLevel.Warning)
            .AddConsole(options =>
            {
                options.FormatterName = PlainLogFormatter.FormatterName;
                options.LogToStandardErrorThreshold = LogLevel.Trace;
                options.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
            });
        builder.Services.AddSingleton<ConsoleFormatter, PlainLogFormatter>();
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(10));
        var settings = LoadSettings(config);
        Configure(settings.ToConfig(), builder.Services).AddSingleton(_ => settings).AddPart<SettingsService>();
        AddSystemd(builder.Services);
        replace?.Invoke(builder.Services);
        return builder.Build();
    }

    /// <summary>Runs a started host until it is told to stop, and rethrows what made a service fail.</summary>
    public static async Task WaitForStopAsync(IHost host)
    {
        var services = host.Services.GetServices<IHostedService>().OfType<BackgroundService>().ToList();
        try
        {
            await host.WaitForShutdownAsync();
        }
        catch (Exception failure) when (Bugs.IsBug(failure))
        {
            // The host logs a failure to start or to run, but none to stop.
            host.Services.GetRequiredService<ILogger<IHost>>().LogError(failure, "Stopping failed");
            throw;
        }

        if (
            services.Select(service => service.ExecuteTask).FirstOrDefault(task => task?.IsFaulted == true) is
            { } failed
        )
        {
            await failed;
        }
    }

    private static void AddSystemd(IServiceCollection services)
    {
        // The library's own test looks at the parent process, which a wrapper script defeats.
        if (Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is null)
        {
            return;
        }

        services.AddSingleton<ISystemdNotifier, SystemdNotifier>().AddSingleton<IHostLifetime, SystemdLifetime>();
        if (Watchdog.TimeoutFromSystemd() is { } timeout)
        {
            services.AddHostedService(provider =>
            {
                var engine = provider.GetRequiredService<EngineLoop>();
                return new Watchdog(
                    timeout,
                    () => engine.Passes,
                    provider.GetRequiredService<ISystemdNotifier>(),
                    provider.GetRequiredService<TimeProvider>()
                );
            });
        }
    }
}
