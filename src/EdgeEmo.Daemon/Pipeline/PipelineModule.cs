using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Sources;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Pipeline;

/// <summary>From the source, through the ring and the engine, to the queues of states.</summary>
internal static class PipelineModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        var source = SourceSettings.Read(config);
        services
            .AddSingleton(source)
            .AddSingleton(MethodSettings.Read(config))
            .AddSingleton<IEegSource>(CreateSource)
            .AddSingleton(provider => new ReplayPace(source.Speed, provider.GetRequiredService<TimeProvider>()))
            .AddSingleton<HeadsetFeed>()
            .AddSingleton<SampleIntake>()
            .AddSingleton<EngineControl>()
            .AddSingleton<StateFeed>()
            .AddPart<EngineLoop>()
            .AddPart<SourceRunner>();
    }

    private static IEegSource CreateSource(IServiceProvider provider)
    {
        var kind = provider.GetRequiredService<SourceSettings>().Kind;
        var clock = provider.GetRequiredService<TimeProvider>();
        var log = provider.GetRequiredService<ILogger<SourceKind>>();
        return kind.Create(clock, log, provider.GetRequiredService<HealthTracker>());
    }
}
