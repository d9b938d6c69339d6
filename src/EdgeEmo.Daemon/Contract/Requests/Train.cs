using EdgeEmo.Core;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Fields;

namespace EdgeEmo.Daemon.Contract;

/// <summary>The choice of a method and its options. The configuration's [method] has the same fields.</summary>
internal record TrainRequest : IRequest<TrainRequest>
{
    private const int MinLevels = 2;
    private const int MaxLevels = 3;
    private const int MaxNeighbours = 255;

    /// <summary>The method to train.</summary>
    public string? Method { get; init; }

    /// <summary>Use only these electrodes. An empty list leaves the choice to the method.</summary>
    public IReadOnlyList<string>? Electrodes { get; init; }

    /// <summary>Use only these bands. An empty list leaves the choice to the method.</summary>
    public IReadOnlyList<string>? Bands { get; init; }

    /// <summary>Remove artefacts by ICA.</summary>
    public bool? Ica { get; init; }

    /// <summary>Levels on each axis, for ratings without labels.</summary>
    [Between(MinLevels, MaxLevels)]
    public int? Levels { get; init; }

    /// <summary>Neighbours, for the KNN methods.</summary>
    [Between(1, MaxNeighbours)]
    public int? Neighbours { get; init; }

    /// <summary>Variants that the method offers. An empty list takes none.</summary>
    public IReadOnlyList<string>? Variants { get; init; }

    public static TrainRequest Read(FieldReader fields) => ReadOptions(fields.Parsed("method", CheckMethod), fields);

    /// <summary>Reads all but the method's name, whose key differs between a request and the configuration.</summary>
    public static TrainRequest ReadOptions(string? method, FieldReader fields) =>
        new()
        {
            Method = method,
            Electrodes = fields.ParsedTexts("electrodes", CheckElectrodes),
            Bands = fields.ParsedTexts("bands", CheckBands),
            Variants = fields.ParsedTexts("variants", CheckVariants),
            Ica = fields.Flag("ica"),
            Levels = fields.Integer("levels", MinLevels, MaxLevels),
            Neighbours = fields.Integer("neighbours", 1, MaxNeighbours),
        };

    /// <summary>The method's own name, for any letter case. One that cannot be trained is refused.</summary>
    public static string CheckMethod(string name) => MethodCatalog.Find(name.Trim().ToLowerInvariant()).Name;

    /// <summary>Only the choices that mean the same for every method carry over to another.</summary>
    public static MethodOptions SwitchTo(string method, MethodOptions options) =>
        method == options.Method
            ? options
            : new MethodOptions(method) { Electrodes = options.Electrodes, Levels = options.Levels };

    /// <summary>The options, with each field that was given in place of theirs.</summary>
    public MethodOptions ApplyTo(MethodOptions options)
    {
        options = SwitchTo(Method ?? options.Method, options);
        return options with
        {
            Electrodes = Replace(options.Electrodes, Electrodes),
            Bands = Replace(options.Bands, Bands),
            Variants = Replace(options.Variants, Variants),
            Ica = Ica ?? options.Ica,
            Levels = Levels ?? options.Levels,
            Neighbours = Neighbours ?? options.Neighbours,
        };
    }

    private static IReadOnlyList<string>? Replace(IReadOnlyList<string>? earlier, IReadOnlyList<string>? given) =>
        given switch
        {
            null => earlier,
            [] => null,
            _ => given,
        };

    private static IReadOnlyList<string> CheckElectrodes(IReadOnlyList<string> names) =>
        names.Count == 0 ? names : new Montage(names).Names;

    private static IReadOnlyList<string> CheckBands(IReadOnlyList<string> names) =>
        [.. names.Select(name => Band.Named(name).Name).Distinct()];

    private static IReadOnlyList<string> CheckVariants(IReadOnlyList<string> names) =>
        [.. names.Select(name => Names.Check(name, "The variant").ToLowerInvariant())];
}
