using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>The wearer, the profiles, the pause, and the <c>status</c> topic that shows them.</summary>
internal static class WearersModule
{
    public static void Add(ConfigTable config, IServiceCollection services) =>
        services
            .AddSingleton(WearerSettings.Read(config))
            .AddSingleton(CreateStore)
            .AddSingleton(CreateStatus)
            .AddSingleton<WearerFile>()
            .AddSingleton<WearerService>()
            .AddPart<Sitting>()
            .AddPart<ProfileFolder>()
            .AddPart<PresentWearer>()
            .AddPart<ProfileService>()
            .AddPart<WearerActions>()
            .AddPart<PauseActions>();

    private static StatusFeed CreateStatus(IServiceProvider provider)
    {
        var status = new StatusFeed(provider.GetRequiredService<MessageBus>());
        var sitting = provider.GetRequiredService<Sitting>();
        sitting.Began += () => status.Follow(sitting);
        return status;
    }

    private static ProfileStore CreateStore(IServiceProvider provider)
    {
        var health = provider.GetRequiredService<HealthTracker>();
        var folder = ProfileFolder.PathOf(provider.GetRequiredService<DeviceSettings>());
        var reserve = provider.GetRequiredService<Live<DiskReserve>>();
        var store = new ProfileStore(folder, warning => health.Report(PresentWearer.ProfilePart, warning))
        {
            MinFreeBytes = reserve.Value.MinFreeBytes,
            StoresUpgrades = true,
        };
        reserve.Replaced += next => store.MinFreeBytes = next.MinFreeBytes;
        return store;
    }
}

/// <summary>The room that recordings leave free on the disk. The profiles' history leaves it free too.</summary>
internal sealed record DiskReserve(long MinFreeBytes);
