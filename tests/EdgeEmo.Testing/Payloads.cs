using System.Text.Json.Nodes;

namespace EdgeEmo.Testing;

/// <summary>Short names for the keys that tests read most.</summary>
public static class Payloads
{
    extension(JsonNode payload)
    {
        public int T => (int)payload["t"]!;

        public DateTimeOffset Time => (DateTimeOffset)payload["time"]!;

        public string? Emotion => (string?)payload["emotion"];

        public string? Reason => (string?)payload["reason"];

        public string? Trust => (string?)payload["trust"];

        public string? Profile => (string?)payload["profile"];

        public string? Method => (string?)payload["method"];

        public string? Phase => (string?)payload["phase"];

        public string? Message => (string?)payload["message"];

        /// <summary>An object's keys, in the order of the payload.</summary>
        public IEnumerable<string> Keys => payload.AsObject().Select(pair => pair.Key);

        /// <summary>An array's strings.</summary>
        public List<string> Texts => [.. payload.AsArray().Select(item => (string)item!)];

        /// <summary>What <c>health</c> says is wrong with a part, if anything.</summary>
        public string? Problem(string part) => (string?)payload["problems"]![part];
    }

    public static bool HasEmotion(JsonNode state) => state.Emotion is not null;
}
