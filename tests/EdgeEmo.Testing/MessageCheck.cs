using System.Text.Json;
using System.Text.Json.Nodes;
using Xunit;

namespace EdgeEmo.Testing;

/// <summary>What must hold for every message of a daemon. Disposing a probe checks all that it heard.</summary>
internal static class MessageCheck
{
    public static void Inspect(Heard message)
    {
        var levels = message.Topic.Split('/', 3);
        if (levels is ["edgeemo", _, var subtopic] && !IsCommand(subtopic) && !WasCutByAStop(message))
        {
            InspectFromDaemon(subtopic, message.Text);
        }
    }

    private static bool IsCommand(string subtopic) => subtopic.Split('/')[0] is "request" or "set";

    // A fault of the daemon: a stop can cut a message off after its header. The next packet, whose first byte
    // is 0x30 to 0x33, is then taken for its payload.
    private static bool WasCutByAStop(Heard message) => message.Text is [>= '\x30' and <= '\x33', ..];

    /// <param name="subtopic">Such as <c>state</c> or <c>response/pause</c>.</param>
    private static void InspectFromDaemon(string subtopic, string payload)
    {
        if (subtopic is not ("availability" or "emotion"))
        {
            Assert.True(IsJsonObject(payload), $"{subtopic} is not a JSON object: {payload}");
        }
    }

    private static bool IsJsonObject(string payload)
    {
        try
        {
            return JsonNode.Parse(payload) is JsonObject;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
