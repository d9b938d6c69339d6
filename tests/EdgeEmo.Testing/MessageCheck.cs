using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using Xunit;

namespace EdgeEmo.Testing;

/// <summary>Every message of a daemon must fit the users' schema. Disposing a probe checks all that it heard.</summary>
internal static partial class MessageCheck
{
    private static readonly string SchemaText = File.ReadAllText(
        Path.Combine(Prerequisite.RepositoryRoot, "docs/contract.schema.json")
    );

    private static readonly Dictionary<string, JsonSchema> Schemas = [];
    private static readonly ConcurrentDictionary<string, bool> SoundShapes = [];

    public static void Inspect(Heard message)
    {
        if (message.Topic.Split('/', 3) is not ["edgeemo", _, var subtopic] || !IsJsonFromDaemon(subtopic))
        {
            return;
        }

        // Thousands of states differ only in their numbers.
        var shape = $"{subtopic} {DigitsOrColor().Replace(message.Text, "0")}";
        if (SoundShapes.ContainsKey(shape))
        {
            return;
        }

        if (subtopic.Split('/', 2) is ["response", var action])
        {
            AssertFits("response", message.Json);
            if (message.Json["data"] is { } data)
            {
                AssertFits($"reply.{action.ToLowerInvariant()}", data);
            }
        }
        else
        {
            AssertFits($"topic.{subtopic}", message.Json);
        }

        SoundShapes[shape] = true;
    }

    private static bool IsJsonFromDaemon(string subtopic) =>
        subtopic.Split('/')[0] is not ("request" or "set" or "availability" or "emotion");

    private static void AssertFits(string definition, JsonNode payload)
    {
        lock (Schemas)
        {
            if (!Schemas.TryGetValue(definition, out var schema))
            {
                var document = JsonNode.Parse(SchemaText)!;
                document["$ref"] = $"#/$defs/{definition}";
                schema = JsonSchema.FromText(document.ToJsonString());
                Schemas[definition] = schema;
            }

            var result = schema.Evaluate(payload, new EvaluationOptions { OutputFormat = OutputFormat.List });
            if (!result.IsValid)
            {
                Assert.Fail($"This is no {definition}: {payload.ToJsonString()}\n{JsonSerializer.Serialize(result)}");
            }
        }
    }

    [GeneratedRegex("#[0-9a-f]{6}|[0-9]+")]
    private static partial Regex DigitsOrColor();
}
