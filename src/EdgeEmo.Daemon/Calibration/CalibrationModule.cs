using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Wearers;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Calibration;

internal static class CalibrationModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services
            .AddSingleton(Schedule.Read(config.Table("calibration")))
            .AddSingleton<CalibrationEvents>()
            .AddSingleton<StatusFeed>()
            .AddSingleton<GuidedSession>()
            .AddPart<EegHistory>()
            .AddPart<ProfileService>()
            .AddPart<Calibrator>()
            .AddPart<CalibrationActions>()
            .AddPart<ProfileActions>()
            .AddPart<PauseActions>();
}
