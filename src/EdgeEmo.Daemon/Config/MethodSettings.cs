using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Config;

/// <summary>How EEG becomes an emotion: the method that calibration trains, and the engine's time constants.</summary>
internal sealed record MethodSettings(MethodOptions Options, EngineOptions Engine)
{
    /// <summary>The configuration names a method, be it only the default one.</summary>
    public bool NamesMethod { get; init; }

    public static MethodSettings Read(ConfigTable config) =>
        new(ReadOptions(config.Table("method")), ReadEngine(config.Table("engine")))
        {
            NamesMethod = config.Table("method").Parsed("name", CheckName) is not null,
        };

    /// <summary>What the configuration chooses wins over what a profile was last trained with.</summary>
    public MethodOptions ForRetraining(MethodOptions stored)
    {
        if (Options != new MethodOptions())
        {
            return Options;
        }

        return NamesMethod ? TrainRequest.SwitchTo(Options.Method, stored) : stored;
    }

    private static MethodOptions ReadOptions(ConfigTable table) =>
        TrainRequest.ReadOptions(table.Parsed("name", CheckName), table).ApplyTo(new MethodOptions());

    // Threshold is what runs until there is a calibration, so naming it asks for the default.
    private static string? CheckName(string name) =>
        name.Equals(MethodCatalog.Threshold, StringComparison.OrdinalIgnoreCase)
            ? null
            : TrainRequest.CheckMethod(name);

    private static EngineOptions ReadEngine(ConfigTable table)
    {
        var defaults = new EngineOptions();
        return defaults with
        {
            HalfLifeSeconds = table.Number("half_life_s", 0.1, 600) ?? defaults.HalfLifeSeconds,
            SteadySeconds = table.Integer("steady_s", 1, 600) ?? defaults.SteadySeconds,
            BaselineSeconds = table.Number("baseline_s", 30, 86_400) ?? defaults.BaselineSeconds,
        };
    }
}
