using System.Reflection;
using EdgeEmo.Cli;
using EdgeEmo.Core;
using EdgeEmo.Daemon;
using EdgeEmo.Devices.Emotiv;
using EdgeEmo.Storage.Profiles;
using NetArchTest.Rules;

namespace EdgeEmo.Tests;

/// <summary>The directions of dependency that docs/development.md describes, checked on the compiled code.</summary>
public sealed class StructureTests
{
    private const string DaemonNamespace = "EdgeEmo.Daemon";

    private static readonly Assembly Core = typeof(Limits).Assembly;
    private static readonly Assembly Devices = typeof(DongleSource).Assembly;
    private static readonly Assembly Storage = typeof(Profile).Assembly;
    private static readonly Assembly Daemon = typeof(Product).Assembly;
    private static readonly Assembly Program = typeof(CommandRunner).Assembly;

    /// <summary>A folder of the daemon may use those of earlier rows, and no other.</summary>
    private static readonly string[][] Layers =
    [
        ["Fields", "Health", "Checks"],
        ["Contract"],
        ["Config"],
        ["Messaging", "Sources", "Time"],
        ["Pipeline", "Mqtt"],
        ["Publishers", "Wearers"],
        ["Calibration"],
        ["Recording", "Copies"],
        ["Outputs", "HomeAssistant", "Web", "Streams", "Participants"],
        ["Settings"],
        ["Hosting"],
    ];

    private static IEnumerable<string> Folders => Layers.SelectMany(layer => layer);

    [Fact]
    public void EachProjectUsesOnlyThoseBelowIt()
    {
        Assert.Empty(OwnReferencesOf(Core));
        Assert.Equal(["EdgeEmo.Core"], OwnReferencesOf(Devices));
        Assert.Equal(["EdgeEmo.Core"], OwnReferencesOf(Storage));
        Assert.Equal(["EdgeEmo.Core", "EdgeEmo.Devices", "EdgeEmo.Storage"], OwnReferencesOf(Daemon));
    }

    [Fact]
    public void EachFolderOfTheDaemonUsesOnlyEarlierLayers()
    {
        var usable = new List<string>();
        foreach (var layer in Layers)
        {
            foreach (var folder in layer)
            {
                var forbidden = Folders.Except([.. usable, folder]).Select(NamespaceOf).ToArray();
                var types = Types.InAssembly(Daemon).That().ResideInNamespace(NamespaceOf(folder));
                Assert.NotEmpty(types.GetTypes());
                Assert.Empty(Offences(types.ShouldNot().HaveDependencyOnAny(forbidden)));
            }

            usable.AddRange(layer);
        }
    }

    [Fact]
    public void EveryFolderOfTheDaemonHasItsLayer()
    {
        var folders = NamedTypesOf(Daemon).Select(type => type.Namespace!.Split('.').ElementAtOrDefault(2));
        Assert.Equal(Folders.Order(), folders.OfType<string>().Distinct().Order());
    }

    [Fact]
    public void CoreTouchesNoFileNetworkConsoleOrClock()
    {
        string[] forbidden =
        [
            "System.IO.File",
            "System.IO.FileStream",
            "System.IO.Directory",
            "System.Net",
            "System.Console",
            "System.DateTime",
            "System.DateTimeOffset",
            "System.TimeProvider",
            "System.Diagnostics.Stopwatch",
        ];
        Assert.Empty(Offences(Types.InAssembly(Core).ShouldNot().HaveDependencyOnAny(forbidden)));

        // The same search does find them where they are.
        Assert.NotEmpty(Offences(Types.InAssembly(Storage).ShouldNot().HaveDependencyOnAny(forbidden)));
    }

    [Fact]
    public void OfCoresInternalTypesOnlyTheFiguresAreUsedOutsideIt()
    {
        var hidden = NamedTypesOf(Core)
            .Where(type => !type.IsPublic && type.Namespace != "EdgeEmo.Core.Figures")
            .Select(type => type.FullName!)
            .ToArray();
        Assert.Empty(Offences(Types.InAssemblies([Storage, Daemon]).ShouldNot().HaveDependencyOnAny(hidden)));
    }

    [Fact]
    public void TheDaemonReleasesNoType() => Assert.Empty(Daemon.GetExportedTypes());

    [Fact]
    public void NoTwoTypesShareAName()
    {
        Assembly[] projects = [Core, Devices, Storage, Daemon, Program];
        var shared = projects.SelectMany(NamedTypesOf).GroupBy(type => type.Name).Where(types => types.Count() > 1);
        Assert.Empty(shared.Select(types => string.Join(" and ", types)));
    }

    private static string NamespaceOf(string folder) => $"{DaemonNamespace}.{folder}";

    private static IEnumerable<string> OwnReferencesOf(Assembly project) =>
        project
            .GetReferencedAssemblies()
            .Select(reference => reference.Name!)
            .Where(name => name.StartsWith("EdgeEmo", StringComparison.OrdinalIgnoreCase))
            .Order();

    /// <summary>Leaves out nested types and those that the compiler makes.</summary>
    private static IEnumerable<Type> NamedTypesOf(Assembly project) =>
        project.GetTypes().Where(type => !type.IsNested && type.Namespace?.Split('.')[0] == "EdgeEmo");

    private static IEnumerable<string> Offences(ConditionList rule) =>
        rule.GetResult().FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}");
}
