using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Simulation;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Sources;

/// <summary>A simulated wearer, for trying things out with no hardware.</summary>
internal sealed class SimulatorKind : SourceKind
{
    public const string Name = "sim";

    public static SourceEntry Entry { get; } = new(Name, Read);

    public override string Description => Name;

    public override IEegSource Create(TimeProvider clock, ILogger log) => new SimulatedSource(seed: 1);

    private static SimulatorKind? Read(string from, ConfigTable config) =>
        from.Equals(Name, StringComparison.OrdinalIgnoreCase) ? new SimulatorKind() : null;
}
