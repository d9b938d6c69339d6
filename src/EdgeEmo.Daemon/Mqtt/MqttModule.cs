using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Mqtt;

internal static class MqttModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        var settings = MqttSettings.Read(config.Table("mqtt"));
        if (settings.Listen is not null)
        {
            services.AddSingleton(HouseBroker.OfThisMachine).AddPart<EmbeddedBroker>();
        }

        services.AddSingleton(settings).AddSingleton<BrokerConnector>().AddSingleton<MqttInbox>().AddPart<MqttLink>();
    }
}
