using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Web.Routes;
using EdgeEmo.Daemon.Web.Wifi;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Web;

internal static class WebModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        services.AddSingleton(HotspotSettings.Read(config));
        if (WebSettings.Read(config.Table("web")) is not { } settings)
        {
            return;
        }

        var isDefaultAddress = settings.Listen.Equals(WebSettings.DefaultListen);
        services
            .AddSingleton(settings)
            .AddSingleton(new PageStart(TakesAnyPort: isDefaultAddress, UsesStandardOutput: false))
            .AddSingleton<AccessToken>()
            .AddSingleton<Gate>()
            .AddSingleton<GuessLimit>()
            .AddSingleton<IRoute, LoginRoute>()
            .AddSingleton(new HotspotSocket())
            .AddSingleton<IRoute, WifiRoute>()
            .AddSingleton<PageApplication>()
            .AddSingleton<EventStreams>()
            .AddSingleton<MediaFolder>()
            .AddSingleton<MediaUploads>()
            .AddSingleton<IRoute, EventsRoute>()
            .AddSingleton<IRoute, SignalRoute>()
            .AddSingleton<IRoute, RequestRoute>()
            .AddSingleton<IRoute, MediaRoute>()
            .AddSingleton<IRoute, RecordingsRoute>()
            .AddSingleton<IRoute, StudyZipRoute>()
            .AddSingleton<IRoute, StickKeyRoute>()
            .AddPart<SignalTap>()
            .AddPart<LastHour>()
            .AddPart<PageServer>();
    }

    public static void UseInDemo(IServiceCollection services) =>
        services.AddSingleton(new PageStart(TakesAnyPort: true, UsesStandardOutput: true));
}

/// <param name="TakesAnyPort">A free port will do when the chosen one is taken.</param>
/// <param name="UsesStandardOutput">The link is a result of the command, and not part of its log.</param>
internal sealed record PageStart(bool TakesAnyPort, bool UsesStandardOutput);
