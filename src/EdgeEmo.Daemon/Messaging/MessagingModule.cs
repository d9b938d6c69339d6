using EdgeEmo.Daemon.Config;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Messaging;

internal static class MessagingModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services
            .AddSingleton(CommandSettings.Read(config.Table("commands")))
            .AddSingleton<MessageBus>()
            .AddSingleton<RequestRouter>();
}
