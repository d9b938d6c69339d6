using System.Text.Json.Nodes;
using EdgeEmo.Core.Sources;
using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Lsl.Outlets;
using EdgeEmo.Devices.Lsl.Protocol;
using EdgeEmo.Devices.Network;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Tests.Streams;

public sealed class LslInTests : IDisposable
{
    private readonly PortBlock _ports = new();
    private readonly LslSender _sender;

    public LslInTests() => _sender = new LslSender(new LslNetwork(false, _ports.Port), TimeProvider.System, () => { });

    public void Dispose()
    {
        _sender.Dispose();
        _ports.Dispose();
    }

    [Fact]
    public async Task RealEegGivesTheStatesOfClassifyAndIsRecordedWithItsMarkers()
    {
        const int Seconds = 30;
        var path = Prerequisite.Data("data/sam40/S01-r1.edf");
        using var recording = RecordingFile.Open(path, new ReadOptions());
        await using var daemon = new HostedDaemon { Source = "lsl" };
        await daemon.RunAsync($"lsl = {{ port = {_ports.Port}, markers = 'Task' }}\nrecording.start = 'boot'");
        await daemon.WaitForAsync("headset", headset => (string?)headset["connection"] == "no_stream");
        await daemon.WaitForAsync("health", health => health.Problem("lsl_markers") is not null);

        var eeg = OfferEeg(recording.Format);
        var markers = _sender.Add(new LslInfo("Task", "Markers", 1, LslFormat.String, 0));
        await Wait.UntilAsync(() => eeg.Readers + markers.Readers == 2, "the daemon to read both streams");
        for (var second = 0; second < Seconds; second++)
        {
            SendSecond(recording, eeg, second);
            await daemon.WaitForAsync("state", state => state.T == second + 1);
            if (second == 5)
            {
                await SendMarkerAsync(daemon, markers, "Bild 喜");
            }
        }

        var classified = (await EdgeEmoProgram.RunAsync("classify", path)).JsonLines().Take(Seconds).ToList();
        var live = daemon.Heard("state");
        Assert.Contains(classified, HasEmotion);
        Assert.All(live, state => Assert.Equal("lsl", (string?)state["source"]));
        Assert.Equal(classified.Select(WithoutOrigin), live.Select(WithoutOrigin));

        await daemon.StopAsync();
        var file = Directory.GetFiles(Path.Combine(daemon.StateDir, "recordings"), "*.edf").Single();
        var inspected = (await EdgeEmoProgram.RunAsync("inspect", file, "--json")).Json();
        var marker = Assert.Single(inspected["markers"]!.AsArray());
        Assert.Equal((6, "Bild 喜"), ((double)marker!["t"]!, (string?)marker["text"]));
    }

    private static string WithoutOrigin(JsonNode state)
    {
        var copy = state.DeepClone().AsObject();
        copy.Remove("time");
        copy.Remove("source");
        return copy.ToJsonString();
    }

    /// <summary>Nothing says when a marker has been taken, but the refusal of the next one is counted.</summary>
    private static async Task SendMarkerAsync(HostedDaemon daemon, LslOutlet markers, string text)
    {
        markers.Push(1, text);
        markers.Push(2, new string('x', 300));
        markers.Flush();
        markers.Dispose();
        await daemon.WaitForAsync("health", health => (int?)health["drops"]!["markers_in"] == 1);
    }

    private static void SendSecond(IRecording recording, LslOutlet outlet, int second)
    {
        var rateHz = (int)recording.Format.RateHz;
        var sample = new float[recording.Format.Montage.Count];
        for (var n = second * rateHz; n < (second + 1) * rateHz; n++)
        {
            recording.Read(sample);
            outlet.Push(500 + ((double)n / rateHz), [n % rateHz, .. sample.Select(value => (double)value)]);
        }

        outlet.Flush();
    }

    private LslOutlet OfferEeg(StreamFormat format)
    {
        var channels = format.Montage.Names.Prepend("Counter").Select(name => new ChannelDescription(name)).ToList();
        return _sender.Add(
            new LslInfo("Head", "EEG", channels.Count, LslFormat.Float32, format.RateHz) { Channels = channels }
        );
    }
}
