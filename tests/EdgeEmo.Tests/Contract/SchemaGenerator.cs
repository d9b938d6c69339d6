using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeEmo.Core.Figures;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Daemon.Sources;

namespace EdgeEmo.Tests.Contract;

/// <summary>Makes the JSON Schema of the contract from its records.</summary>
internal sealed class SchemaGenerator
{
    private readonly SortedDictionary<string, JsonNode> _types = new(StringComparer.Ordinal);

    public static JsonObject Generate(IReadOnlyList<Figure> figures)
    {
        var schema = new SchemaGenerator().Build();
        foreach (var figure in figures.Where(figure => !figure.IsSignal))
        {
            AddFigure(schema["$defs"]![nameof(StateMessage)]!, figure);
        }

        return schema;
    }

    private static void AddFigure(JsonNode message, Figure figure)
    {
        var property = figure.Words is null
            ? new JsonObject { ["type"] = ArrayOf(["number", "null"]) }
            : new JsonObject { ["enum"] = ArrayOf([.. figure.Words, null]) };
        message["properties"]![figure.Name] = Described(property, figure.Meaning);
        message["required"]!.AsArray().Add(figure.Name);
    }

    private static bool IsRequest(Type type) =>
        type.GetInterfaces().Any(role => role.IsGenericType && role.GetGenericTypeDefinition() == typeof(IRequest<>));

    /// <summary>Enums and records are defined once, under their own names.</summary>
    private static bool HasOwnDefinition(Type type) =>
        type.IsEnum
        || (
            type.Namespace == typeof(Topics).Namespace
            && ContractCatalog.TypeInfoOf(type).Kind == JsonTypeInfoKind.Object
        );

    private static JsonArray ArrayOf(IEnumerable<string?> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private static IEnumerable<string> WordsOf(Type words) =>
        Enum.GetNames(words).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName);

    private static JsonObject Described(JsonObject schema, string? description)
    {
        if (description is not null)
        {
            schema.Insert(0, "description", description);
        }

        return schema;
    }

    private static void CompleteRecord(JsonObject schema, JsonTypeInfo record)
    {
        schema["type"] = "object";
        schema["properties"] ??= new JsonObject();
        if (IsRequest(record.Type))
        {
            schema["properties"]![Transaction.Field] = Described([], "Any value. The response echoes it.");
            schema["additionalProperties"] = false;
        }
        else
        {
            schema["required"] = ArrayOf(record.Properties.Where(IsAlwaysWritten).Select(property => property.Name));
        }
    }

    private static bool IsAlwaysWritten(JsonPropertyInfo property) =>
        !property.AttributeProvider!.IsDefined(typeof(JsonIgnoreAttribute), inherit: false);

    private static void CompleteProperty(JsonObject schema, PropertyInfo property)
    {
        Described(schema, Comments.Of(property));
        if (property.GetCustomAttribute<BetweenAttribute>() is { } range)
        {
            schema["minimum"] = range.Min;
            schema["maximum"] = range.Max;
        }

        // The exporter says nothing of the values of a map where they have a converter of their own.
        if (
            property.PropertyType.GenericTypeArguments is [_, var value]
            && Nullable.GetUnderlyingType(value) is { IsEnum: true } words
        )
        {
            schema["additionalProperties"] = new JsonObject { ["enum"] = ArrayOf([.. WordsOf(words), null]) };
        }

        if (property.PropertyType.GenericTypeArguments is [_, { IsEnum: true } plainWords])
        {
            schema["additionalProperties"] = new JsonObject { ["enum"] = ArrayOf(WordsOf(plainWords)) };
        }

        if (property.PropertyType == typeof(TrialChoice))
        {
            schema["type"] = ArrayOf(["integer", "string", "null"]);
        }

        if (property == typeof(ClockRequest).GetProperty(nameof(ClockRequest.Time)))
        {
            schema["type"] = ArrayOf(["number", "string", "null"]);
        }

        if (property.PropertyType == typeof(RollbackTarget))
        {
            schema["type"] = ArrayOf(["boolean", "string", "null"]);
        }

        if (property == typeof(HeadsetMessage).GetProperty(nameof(HeadsetMessage.Connection)))
        {
            var common = Enum.GetValues<Connection>().Select(Wire.NameOf);
            schema["enum"] = ArrayOf(common.Union(SourceCatalog.All.SelectMany(source => source.OwnConnections)));
        }
    }

    private JsonObject Build()
    {
        var definitions = new JsonObject();
        foreach (var (topic, message) in ContractCatalog.AllTopics)
        {
            var retained = topic.Delivery == Delivery.Retained ? ", retained" : "";
            definitions[$"topic.{topic.Name}"] = Described(Export(message), $"edgeemo/<device>/{topic.Name}{retained}");
        }

        foreach (var action in ContractCatalog.AllActions)
        {
            definitions[$"request.{action.Name}"] = Described(Export(action.Request), Comments.Of(action.Member));
            definitions[$"reply.{action.Name}"] = Described(Export(action.Reply), "The data of its response.");
        }

        definitions["response"] = Described(Export(typeof(Response)), "edgeemo/<device>/response/<action>");
        foreach (var (name, message) in ContractCatalog.PageMessages)
        {
            definitions[$"page.{name}"] = Export(message);
        }

        foreach (var (name, schema) in _types)
        {
            definitions[name] = schema;
        }

        return new JsonObject
        {
            ["$schema"] = "https://json-schema.org/draft/2020-12/schema",
            ["title"] = "EdgeEmo's topics, requests and replies",
            ["description"] =
                "Check a payload against one of the $defs, such as topic.state, request.calibrate or reply.calibrate. "
                + "Later releases may add keys and words.",
            ["$defs"] = definitions,
        };
    }

    private JsonObject Export(Type type)
    {
        var options = new JsonSchemaExporterOptions
        {
            TreatNullObliviousAsNonNullable = true,
            TransformSchemaNode = Transform,
        };
        return ContractCatalog.TypeInfoOf(type).GetJsonSchemaAsNode(options).AsObject();
    }

    /// <summary>The exporter calls this for each node, the inner ones first.</summary>
    private JsonObject Transform(JsonSchemaExporterContext context, JsonNode exported)
    {
        // A type with a converter of its own is exported as `true`, which allows anything.
        var schema = exported as JsonObject ?? [];
        var declared = context.TypeInfo.Type;
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (HasOwnDefinition(type))
        {
            Define(type, schema);
            var reference = new JsonObject { ["$ref"] = $"#/$defs/{type.Name}" };
            var mayBeNull = type != declared || context.PropertyInfo?.IsGetNullable == true;
            schema = mayBeNull
                ? new JsonObject { ["anyOf"] = new JsonArray(reference, new JsonObject { ["type"] = "null" }) }
                : reference;
        }

        if (context.PropertyInfo?.AttributeProvider is PropertyInfo property)
        {
            CompleteProperty(schema, property);
        }

        return schema;
    }

    private void Define(Type type, JsonObject schema)
    {
        if (_types.ContainsKey(type.Name))
        {
            return;
        }

        if (type.IsEnum)
        {
            var isWord = MessageJson.Default.Options.Converters.Any(converter => converter.CanConvert(type));
            Assert.True(isWord, $"{type.Name} would be sent as a number. Give MessageJson an EnumWord for it.");
            schema = new JsonObject { ["enum"] = ArrayOf(WordsOf(type)) };
        }
        else
        {
            CompleteRecord(schema, ContractCatalog.TypeInfoOf(type));
        }

        _types[type.Name] = Described(schema, Comments.Of(type));
    }
}
