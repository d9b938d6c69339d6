using System.Text.Json.Nodes;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Devices.Tests.Lsl;

/// <summary>What two ends of the real liblsl said to each other.</summary>
internal sealed class Transcript(string name)
{
    public JsonNode Json { get; } =
        JsonNode.Parse(File.ReadAllText(Prerequisite.Data($"lsl/transcripts/{name}.json")))!;

    public LslInfo Info
    {
        get
        {
            var stream = Json["stream"]!;
            string Text(string key) => (string?)stream[key] ?? "";
            var format = Enum.Parse<LslFormat>(Text("channel_format"), ignoreCase: true);
            var channels = stream["channels"]!
                .AsArray()
                .Select(each => new ChannelDescription($"{each!["label"]}", $"{each["unit"]}", $"{each["type"]}"));
            var count = (int)stream["channel_count"]!;
            return new LslInfo(Text("name"), Text("type"), count, format, (double)stream["nominal_srate"]!)
            {
                SourceId = Text("source_id"),
                Uid = Text("uid"),
                Hostname = Text("hostname"),
                CreatedAtSeconds = (double)stream["created_at"]!,
                DataPort = (int)stream["v4data_port"]!,
                ServicePort = (int)stream["v4service_port"]!,
                Manufacturer = Text("manufacturer"),
                Channels = [.. channels],
            };
        }
    }

    /// <param name="side">inlet or outlet.</param>
    public List<byte[]> From(string side) =>
        [
            .. Json["messages"]!
                .AsArray()
                .Where(message => (string?)message!["from"] == side)
                .Select(message => Convert.FromHexString((string)message!["hex"]!)),
        ];

    public byte[] AllFrom(string side) => [.. From(side).SelectMany(bytes => bytes)];
}
