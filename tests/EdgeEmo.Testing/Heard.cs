using System.Text.Json.Nodes;

namespace EdgeEmo.Testing;

/// <summary>One message on a broker.</summary>
/// <param name="IsRetained">Whether it was published with the retain flag.</param>
public sealed record Heard(string Topic, string Text, bool IsRetained, DateTimeOffset At)
{
    public JsonNode Json => JsonNode.Parse(Text)!;
}
