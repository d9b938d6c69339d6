using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Publishers;

/// <summary>
/// The topics that tell of the pipeline: <c>state</c>, <c>emotion</c>, <c>headset</c> and <c>health</c>.
/// </summary>
internal static class PublishersModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services
            .AddLive(PaletteSettings.Read(config))
            .AddPart<StatePublisher>()
            .AddPart<HeadsetPublisher>()
            .AddPart<HealthPublisher>();
}
