using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Tests.Contract;

/// <summary>One of <see cref="Topics"/> that carries JSON.</summary>
internal sealed record ListedTopic(Topic Topic, Type Message);

/// <summary>One of <see cref="Actions"/>.</summary>
internal sealed record ListedAction(string Name, Type Request, Type Reply, PropertyInfo Member);

/// <summary>The contract as lists, found by reflection so that nothing can be left out.</summary>
internal static class ContractCatalog
{
    /// <summary>
    /// The daemon's options with reflection, since its contexts only write and cannot describe a record.
    /// </summary>
    private static readonly JsonSerializerOptions Describing = new(MessageJson.Default.Options)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static IReadOnlyList<ListedTopic> AllTopics { get; } =
    [
        .. typeof(Topics)
            .GetProperties()
            .Select(member => member.GetValue(null))
            .OfType<Topic>()
            .Select(topic => new ListedTopic(topic, topic.GetType().GenericTypeArguments[0])),
    ];

    public static IReadOnlyList<ListedAction> AllActions { get; } =
    [.. typeof(Actions).GetProperties().Select(Describe)];

    /// <summary>What only the page's routes send, by the name of the event or the route.</summary>
    public static IReadOnlyDictionary<string, Type> PageMessages { get; } =
        new Dictionary<string, Type>
        {
            ["setup"] = typeof(PageSetup),
            ["history"] = typeof(IReadOnlyList<EmotionRun>),
            ["signal"] = typeof(SignalFrame),
            ["media"] = typeof(IReadOnlyList<MediaFile>),
            ["wifi"] = typeof(WifiStatus),
        };

    public static JsonTypeInfo TypeInfoOf(Type type) => Describing.GetTypeInfo(type);

    private static ListedAction Describe(PropertyInfo member)
    {
        var name = (string)member.PropertyType.GetProperty("Name")!.GetValue(member.GetValue(null))!;
        var types = member.PropertyType.GenericTypeArguments;
        return new ListedAction(name, Request: types[0], Reply: types[1], member);
    }
}
