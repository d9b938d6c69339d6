using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Pipeline;

internal static class PipelineModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        var source = SourceSettings.Read(config);
        services
            .AddSingleton(source)
            .AddSingleton(MethodSettings.Read(config))
            .AddSingleton(provider => source.Create(provider.GetRequiredService<TimeProvider>()))
            .AddSingleton(provider => new ReplayPace(source.Speed, provider.GetRequiredService<TimeProvider>()))
            .AddSingleton<HeadsetFeed>()
            .AddSingleton<SampleIntake>()
            .AddSingleton<EngineControl>()
            .AddSingleton<StateFeed>()
            .AddPart<EngineLoop>()
            .AddPart<SourceRunner>();
    }
}
