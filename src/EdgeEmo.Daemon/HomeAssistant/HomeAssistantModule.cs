using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.HomeAssistant;

internal static class HomeAssistantModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        var settings = HomeAssistantSettings.Read(config.Table("home_assistant"));
        services.AddSingleton(settings).AddSingleton<DeviceDescription>().AddPart<Discovery>();
        if (settings.IsEnabled)
        {
            services.AddPart<SummaryPublisher>().AddPart<PauseSwitch>();
        }
    }
}
