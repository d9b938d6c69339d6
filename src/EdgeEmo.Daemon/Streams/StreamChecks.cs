using System.Net.Sockets;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Sources.Network;
using EdgeEmo.Devices.Lsl;

namespace EdgeEmo.Daemon.Streams;

/// <summary>What <c>doctor</c> says of those parts of LSL and OSC that are on.</summary>
internal static class StreamChecks
{
    public static async Task<List<CheckResult>> RunAsync(LslSettings lsl, OscTarget? osc, TimeProvider clock)
    {
        List<CheckResult> results = [];
        if (lsl.Markers is { } name)
        {
            results.Add(CheckMarkers(new LslMarkerReader(name, lsl.Network, clock, onDrop: () => { })));
        }

        if (lsl.Publishes)
        {
            results.Add(CheckPublishing(lsl.Network));
        }

        if (osc is not null)
        {
            results.Add(await CheckReceiverAsync(osc));
        }

        return results;
    }

    private static CheckResult CheckMarkers(LslMarkerReader reader)
    {
        var (candidates, problem) = reader.Look(CancellationToken.None);
        return problem is null
            ? CheckResult.Ok("lsl_markers", $"The {candidates[0].Title} answers from {candidates[0].Address}.")
            : CheckResult.Warning("lsl_markers", problem, "Start its sender, or correct lsl.markers.");
    }

    private static CheckResult CheckPublishing(LslNetwork network)
    {
        const string Check = "lsl_out";
        try
        {
            network.Open(ProtocolType.Udp, network.Port, isShared: true).Dispose();
        }
        catch (SocketException failure)
        {
            var detail = $"LSL's port {network.Port} cannot be opened: {failure.Message}.";
            return CheckResult.Fault(Check, detail, "Stop the program that holds it.");
        }

        return network.LeavesMachine
            ? CheckResult.Warning(
                Check,
                "Anybody on the network can read the raw EEG and the states, since LSL has no login.",
                "Use a network that you trust, or set lsl.scope to \"machine\"."
            )
            : CheckResult.Ok(Check, "The streams are offered to programs on this machine alone.");
    }

    private static async Task<CheckResult> CheckReceiverAsync(OscTarget target)
    {
        const string Check = "osc_out";
        try
        {
            var address = await target.ResolveAsync(CancellationToken.None);
            return CheckResult.Ok(Check, $"States go to {address}. OSC cannot tell whether anybody listens there.");
        }
        catch (Exception failure) when (failure is SocketException or ArgumentException)
        {
            var detail = $"{target.Host} cannot be found: {failure.Message}.";
            return CheckResult.Fault(Check, detail, "Correct osc.send, or give the receiver's address.");
        }
    }
}
