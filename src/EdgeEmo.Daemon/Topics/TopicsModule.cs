using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Topics;

internal static class TopicsModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services
            .AddSingleton(PaletteSettings.Read(config))
            .AddPart<StatePublisher>()
            .AddPart<HeadsetPublisher>()
            .AddPart<HealthPublisher>();
}
