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

/// <param name="Allowed">The actions that MQTT and the page may ask for; null allows all.</param>
/// <param name="Origin">Where the list was written, for the error about an unknown action.</param>
internal sealed record CommandSettings(IReadOnlyList<string>? Allowed, string? Origin = null)
{
    public static CommandSettings Read(ConfigTable table) =>
        table.Texts("allow") is { } names && !names.Contains("*")
            ? new(names, table.OriginOf("allow"))
            : new(Allowed: null);
}
