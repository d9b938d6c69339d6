using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Calibration;

internal static class CalibrationModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        services
            .AddSingleton(Schedule.Read(config.Table("calibration")))
            .AddSingleton(TrainingMemory.OfThisProcess)
            .AddSingleton<MemoryCheck>()
            .AddSingleton<CalibrationEvents>()
            .AddSingleton<GuidedSession>()
            .AddPart<EegHistory>()
            .AddPart<LastTrial>()
            .AddPart<Calibrator>()
            .AddPart<CalibrationActions>()
            .AddPart<TrialActions>()
            .AddPart<TrialListActions>();
        if (config.Table("wearer").Flag("recognise") ?? false)
        {
            services.AddPart<WearerRecogniser>();
        }
    }
}
