using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Time;

internal static class TimeModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services
            .AddSingleton<ISystemClock>(provider => new SystemClock(provider.GetRequiredService<TimeProvider>(), new()))
            .AddSingleton<ClockFile>()
            .AddPart<WallClock>();
}
