using EdgeEmo.Core;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Daemon.Config;

/// <summary>How EEG becomes an emotion: the method that calibration trains, and the engine's time constants.</summary>
internal sealed record MethodSettings(MethodOptions Options, EngineOptions Engine)
{
    public const int MaxNeighbours = 255;

    public static MethodSettings Read(ConfigTable config) =>
        new(ReadOptions(config.Table("method")), ReadEngine(config.Table("engine")));

    /// <summary>The method's own name, for any letter case; refuses one that cannot be trained.</summary>
    public static string CheckName(string name) => MethodCatalog.Find(name.Trim().ToLowerInvariant()).Name;

    public static IReadOnlyList<string>? CheckElectrodes(IReadOnlyList<string>? names) =>
        names is { Count: > 0 } ? new Montage(names).Names : null;

    public static IReadOnlyList<string>? CheckBands(IReadOnlyList<string>? names) =>
        names is { Count: > 0 } ? [.. names.Select(name => Band.Named(name).Name).Distinct()] : null;

    public static IReadOnlyList<string>? CheckVariants(IReadOnlyList<string>? names) =>
        names is { Count: > 0 } ? [.. names.Select(name => Names.Check(name, "The variant").ToLowerInvariant())] : null;

    private static MethodOptions ReadOptions(ConfigTable table)
    {
        // Threshold is what runs until there is a calibration, so naming it asks for the default.
        var name = table.Parsed("name", name =>
            name.Equals(MethodCatalog.Threshold, StringComparison.OrdinalIgnoreCase) ? null : CheckName(name)
        );
        var (electrodes, bands, variants) = (table.Texts("electrodes"), table.Texts("bands"), table.Texts("variants"));
        return new MethodOptions(name ?? MethodOptions.DefaultMethod)
        {
            Electrodes = table.AtLineOf("electrodes", () => CheckElectrodes(electrodes)),
            Bands = table.AtLineOf("bands", () => CheckBands(bands)),
            Variants = table.AtLineOf("variants", () => CheckVariants(variants)),
            Ica = table.Flag("ica"),
            Levels = table.Integer("levels", 2, 3),
            Neighbours = table.Integer("neighbours", 1, MaxNeighbours),
        };
    }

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
