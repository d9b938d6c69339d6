using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Devices.Lsl;

namespace EdgeEmo.Daemon.Sources.Network;

/// <summary>The <c>[lsl]</c> table, which serves both directions.</summary>
/// <param name="Markers">The name of a stream whose markers go into the recording.</param>
internal sealed record LslSettings(LslNetwork Network, bool Publishes, string? Markers)
{
    private const int LowestPort = 1024;
    private const int MaxPeers = 8;

    public static LslSettings Read(ConfigTable config)
    {
        var table = config.Table("lsl");
        var leavesMachine = table.Parsed("scope", LeavesMachine);
        var port = table.Integer("port", LowestPort, ushort.MaxValue - LslNetwork.StreamPortCount);
        var peers = table.ParsedTexts("peers", ParsePeers) ?? [];
        if (peers.Count > 0 && !leavesMachine)
        {
            throw table.Error("peers", "are other machines, so it needs lsl.scope = \"network\".");
        }

        var network = new LslNetwork(leavesMachine, port ?? LslNetwork.StandardPort) { Peers = peers };
        return new LslSettings(network, table.Flag("publish") ?? false, table.Text("markers"));
    }

    private static bool LeavesMachine(string scope) =>
        scope.ToLowerInvariant() switch
        {
            "machine" => false,
            "network" => true,
            _ => throw new InputException($"{Names.Quote(scope)} is no scope: use \"machine\" or \"network\"."),
        };

    private static List<IPAddress> ParsePeers(IReadOnlyList<string> texts) =>
        texts.Count <= MaxPeers
            ? [.. texts.Select(ParsePeer)]
            : throw new InputException($"There are {texts.Count} addresses, and the limit is {MaxPeers}.");

    // The parser would also take "10.5" and "7", which nobody means.
    private static IPAddress ParsePeer(string text) =>
        IPAddress.TryParse(text, out var address)
        && address.AddressFamily == AddressFamily.InterNetwork
        && address.ToString() == text
            ? address
            : throw new InputException($"{Names.Quote(text)} is not an IPv4 address such as 192.168.1.20.");
}
