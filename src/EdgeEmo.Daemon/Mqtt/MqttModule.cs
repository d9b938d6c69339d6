using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Mqtt;

internal static class MqttModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services
            .AddLive(MqttSettings.Read(config.Table("mqtt")))
            .AddSingleton(HouseBroker.OfThisMachine)
            .AddSingleton<MqttInbox>()
            .AddPart<EmbeddedBroker>()
            .AddPart<MqttLink>()
            .AddPart<BrokerChanges>();
}
