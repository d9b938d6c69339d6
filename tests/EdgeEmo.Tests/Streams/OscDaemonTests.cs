using System.Net;
using System.Net.Sockets;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Streams;
using EdgeEmo.Devices.Osc;

namespace EdgeEmo.Tests.Streams;

public sealed class OscDaemonTests
{
    [Fact]
    public async Task LibloHearsEachStateAndTheStop()
    {
        using var dump = await OscDump.StartAsync();
        await using var daemon = new HostedDaemon();
        await daemon.RunAsync($"osc.send = '127.0.0.1:{dump.Port}'");
        var state = await daemon.NextAsync("state", HasEmotion);
        await dump.WaitForAsync($"/edgeemo/scores/{state["scores"]!.Keys.Last()} ");

        var second = dump.Messages.SkipWhile(message => message != $"/edgeemo/t i {state.T}").ToList();
        Assert.Contains($"/edgeemo/emotion s \"{state.Emotion}\"", second);
        var arousal = second.First(message => message.StartsWith("/edgeemo/arousal f ", StringComparison.Ordinal));
        Assert.Equal((double)state["arousal"]!, double.Parse(arousal.Split(' ')[^1]), tolerance: 0.001);
        Assert.Contains(dump.Messages, message =>
            message.StartsWith("/edgeemo/bands/alpha f ", StringComparison.Ordinal)
        );
        Assert.Contains("/edgeemo/blinks i 0", dump.Messages);
        Assert.Contains("/edgeemo/reason s \"warming_up\"", dump.Messages);

        await daemon.StopAsync();
        await Wait.UntilAsync(() => dump.Messages[^2] == "/edgeemo/emotion s \"unknown\"", "the farewell");
    }

    [Fact]
    public void ASecondAllocatesNothing()
    {
        using var receiver = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        using var sender = new OscSender((IPEndPoint)receiver.Client.LocalEndPoint!);
        var state = new EmotionState
        {
            Emotion = "calm",
            Valence = 1,
            Labels = ["calm", "müde"],
            Method = "any",
        };
        var live = new LiveState(state, Time: null, Profile: null);
        OscMessages.Send(sender, live);
        var before = GC.GetAllocatedBytesForCurrentThread();
        OscMessages.Send(sender, live);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public async Task AMuseByOscGivesStatesAndARecordingWithItsMarker()
    {
        using var ports = new PortBlock();
        using var folder = new TempFolder();
        await using var daemon = new HostedDaemon { Source = $"OSC://localhost:{ports.Port}" };
        await daemon.RunAsync("recording.start = 'boot'");
        await daemon.WaitForAsync("headset", headset => (string?)headset["connection"] == "no_stream");

        // In bundles of 64, which the kernel's buffer holds however late the daemon reads.
        var samples = Enumerable
            .Range(0, 256)
            .Select(n => $"e0000000.0000{n / 64:x4} /muse/eeg ffff {800 + (n % 25)} 810 820 830\n");
        var second = folder.Write("second.txt", string.Concat(samples));
        async Task LibloAsync(string program, params string[] arguments) =>
            (
                await ProcessResult.RunAsync(
                    Prerequisite.Program(program),
                    ["127.0.0.1", $"{ports.Port}", .. arguments]
                )
            ).Succeeded();

        await LibloAsync("oscsendfile", second);
        await daemon.WaitForAsync("recording", status => status["file"] is not null);
        await LibloAsync("oscsend", "/Marker/1");
        await LibloAsync("oscsendfile", second);
        var state = await daemon.WaitForAsync("state", state => state.T == 2);
        Assert.Equal("osc", (string?)state["source"]);

        await daemon.StopAsync();
        var file = Directory.GetFiles(Path.Combine(daemon.StateDir, "recordings"), "*.edf").Single();
        var inspected = (await EdgeEmoProgram.RunAsync("inspect", file, "--json")).Json();
        Assert.Equal("""[{"t":1,"text":"Marker/1"}]""", inspected["markers"]!.ToJsonString());
    }
}
