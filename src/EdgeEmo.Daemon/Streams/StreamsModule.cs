using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Sources;
using EdgeEmo.Daemon.Sources.Network;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Daemon.Streams;

/// <summary>LSL and OSC, apart from their EEG coming in. A part that is off is not even created.</summary>
internal static class StreamsModule
{
    public static void Add(ConfigTable config, IServiceCollection services)
    {
        var lsl = LslSettings.Read(config);
        services.AddSingleton(lsl).AddSingleton<MarkerIntake>();
        if (lsl.Publishes)
        {
            services.AddPart<LslPublisher>();
        }

        if (lsl.Markers is not null)
        {
            services.AddPart<LslMarkers>();
        }

        if (SourceSettings.Read(config).Kind is OscKind)
        {
            services.AddPart<OscMarkers>();
        }

        if (config.Table("osc").Parsed("send", OscTarget.Parse) is { } target)
        {
            services.AddSingleton(target).AddPart<OscPublisher>();
        }
    }
}
