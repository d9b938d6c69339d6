using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Copies;

/// <summary>The daemon only tells of the copies. Units of their own make them, with <c>edgeemo copy</c>.</summary>
internal static class CopiesModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services.AddSingleton(CopySettings.Read(config)).AddPart<CopyWatch>();
}
