using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Network;
using EdgeEmo.Devices.Osc;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Sources.Network;

/// <summary>A Muse through the app Mind Monitor: <c>osc://ADDRESS:PORT</c>.</summary>
internal sealed class OscKind(OscOptions options) : NetworkKind(OscSource.Name)
{
    private const string Scheme = "osc://";

    public static SourceEntry Entry { get; } =
        new($"{Scheme}ADDRESS:PORT", Read) { OwnConnections = [LiveDelivery.NoStream, OscSource.NoPort] };

    public override string Description => $"{Scheme}{options.Listen}";

    protected override IEegSource Create(TimeProvider clock, ILogger log, Action onDrop) =>
        new OscSource(options, clock, onDrop);

    protected override CheckResult Explain(HeadsetStatus status) =>
        status.OwnConnection == OscSource.NoPort
            ? CheckResult.Warning(
                OscSource.Name,
                "The port cannot be opened. That is no fault if the daemon itself holds it.",
                status.Message!
            )
            : base.Explain(status);

    private static OscKind? Read(string from, ConfigTable config)
    {
        if (!from.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var source = config.Table("source");
        var listen = source.Checked("from", () => ConfigKinds.ParseEndpoint(from[Scheme.Length..].TrimEnd('/')));
        var rateHz = source.Number("rate_hz", LslSource.LowestRateHz, Limits.RateHz) ?? MindMonitor.UsualRateHz;
        source.ParsedTexts("channels", MindMonitor.ChannelsOf);
        return new OscKind(new OscOptions(listen, source.Texts("channels"), rateHz));
    }
}
