using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Emotiv;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Sources.Dongle;

/// <summary>An Emotiv headset, through its USB dongle.</summary>
internal sealed class DongleKind(DongleOptions options) : SourceKind
{
    public const string Name = "dongle";

    private static readonly TimeSpan ListeningTime = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan CaptureTime = TimeSpan.FromSeconds(10);

    public static SourceEntry Entry { get; } = new(Name, Read);

    public override string Description => Name;

    public static DongleOptions ReadOptions(ConfigTable source)
    {
        var serial = source.Text("serial");
        var model = source.Choice("model", "auto", "epoc", "insight");
        return new DongleOptions
        {
            Serial = serial,
            Model = model == "auto" ? null : model,
            FeatureReport = source.Parsed("feature_report", DongleOptions.ParseFeatureReport),
        };
    }

    public override IEegSource Create(TimeProvider clock, ILogger log) => new DongleSource(options, clock);

    public override IEnumerable<CheckResult> Examine(SourceExamination examination)
    {
        var (machine, clock, capture) = examination;
        yield return UsbChecks.Check(machine);
        if (!LibraryChecks.HasLibudev(machine))
        {
            yield break;
        }

        using var visit = new DongleVisit(clock, capture);
        visit.Listen(
            new DongleSource(options, clock) { Observer = visit },
            capture is null ? ListeningTime : CaptureTime
        );
        foreach (var result in HeadsetChecks.Judge(visit, machine))
        {
            yield return result;
        }
    }

    private static DongleKind? Read(string from, ConfigTable config)
    {
        var options = ReadOptions(config.Table("source"));
        return from.Equals(Name, StringComparison.OrdinalIgnoreCase) ? new DongleKind(options) : null;
    }
}
