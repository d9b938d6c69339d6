using EdgeEmo.Core;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Network;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Sources.Network;

/// <summary>A stream of Lab Streaming Layer: <c>lsl</c> or <c>lsl:NAME</c>.</summary>
internal sealed class LslKind(LslOptions options) : NetworkKind(LslSource.Name)
{
    public static SourceEntry Entry { get; } =
        new("lsl[:NAME]", Read)
        {
            OwnConnections = [LiveDelivery.NoStream, LslSource.SeveralStreams, LslSource.UnusableStream],
        };

    public override string Description => options.Name is { } name ? $"the LSL stream {Names.Quote(name)}" : "LSL";

    protected override IEegSource Create(TimeProvider clock, ILogger log, Action onDrop) =>
        new LslSource(options, clock, onDrop, note => log.LogInformation("{Note}", note));

    private static LslKind? Read(string from, ConfigTable config)
    {
        var network = LslSettings.Read(config).Network;
        var parts = from.Split(':', 2, StringSplitOptions.TrimEntries);
        if (!parts[0].Equals(LslSource.Name, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var source = config.Table("source");
        if (parts is [_, ""])
        {
            throw source.Error("from", "has no name after \"lsl:\". Add the stream's name, or write \"lsl\".");
        }

        var rateHz = source.Number("rate_hz", LslSource.LowestRateHz, Limits.RateHz);
        return new LslKind(new LslOptions(network, parts.ElementAtOrDefault(1), source.Texts("channels"), rateHz));
    }
}
