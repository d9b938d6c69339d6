using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>The profiles, the pause, and the <c>status</c> topic that shows both.</summary>
internal static class WearersModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services.AddSingleton<StatusFeed>().AddPart<ProfileService>().AddPart<ProfileActions>().AddPart<PauseActions>();
}
