using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Tests.Contract;

/// <summary>Makes the page's TypeScript declarations from the JSON Schema.</summary>
internal static class PageTypesGenerator
{
    public static string Generate(JsonObject schema)
    {
        var definitions = schema["$defs"]!.AsObject();
        var text = new StringBuilder(
            "// Generated from the records in Contract/. docs/development.md says how. Do not edit.\n"
        );
        AppendMap(text, definitions, "PageTopics", "topic.", Topics.OnThePage.Select(topic => topic.Name));
        AppendMap(text, definitions, "PageMessages", "page.", ContractCatalog.PageMessages.Keys);
        AppendMap(text, definitions, "Requests", "request.", ContractCatalog.AllActions.Select(action => action.Name));
        AppendMap(text, definitions, "Replies", "reply.", ContractCatalog.AllActions.Select(action => action.Name));

        // Response is the name of the browser's own type.
        var types = definitions.Where(definition =>
            char.IsUpper(definition.Key[0]) && definition.Key != nameof(Response)
        );
        foreach (var (name, type) in types)
        {
            AppendType(text, name, type!);
        }

        return text.ToString();
    }

    private static void AppendMap(
        StringBuilder text,
        JsonObject definitions,
        string name,
        string prefix,
        IEnumerable<string> keys
    )
    {
        text.Append($"\ninterface {name} {{\n");
        foreach (var key in keys)
        {
            text.Append($"  {key}: {TypeOf(definitions[prefix + key]!)};\n");
        }

        text.Append("}\n");
    }

    private static void AppendType(StringBuilder text, string name, JsonNode type)
    {
        if (type["properties"] is not JsonObject properties)
        {
            text.Append($"\ntype {name} = {TypeOf(type)};\n");
            return;
        }

        var required = type["required"]?.AsArray().GetValues<string>().ToList() ?? [];
        text.Append($"\ninterface {name} {{\n");
        foreach (var (key, property) in properties)
        {
            text.Append($"  /** {property!["description"]} */\n");
            text.Append($"  {key}{(required.Contains(key) ? "" : "?")}: {TypeOf(property)};\n");
        }

        text.Append("}\n");
    }

    private static string TypeOf(JsonNode schema)
    {
        if ((string?)schema["$ref"] is { } reference)
        {
            return reference.Split('/')[^1];
        }

        if (schema["anyOf"] is JsonArray choices)
        {
            return Union(choices.Select(choice => TypeOf(choice!)));
        }

        if (schema["enum"] is JsonArray words)
        {
            return Union(words.Select(word => word is null ? "null" : $"'{word}'"));
        }

        return schema["type"] switch
        {
            null => "unknown",
            JsonArray kinds => Union(kinds.GetValues<string>().Select(kind => TypeOf(kind, schema))),
            var kind => TypeOf((string)kind!, schema),
        };
    }

    private static string TypeOf(string kind, JsonNode schema) =>
        kind switch
        {
            "integer" => "number",
            "array" => $"Array<{TypeOf(schema["items"]!)}>",
            "object" => $"Record<string, {TypeOf(schema["additionalProperties"] ?? new JsonObject())}>",
            _ => kind,
        };

    private static string Union(IEnumerable<string> types) => string.Join(" | ", types);
}
