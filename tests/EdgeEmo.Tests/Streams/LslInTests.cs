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

        var eeg = _sender.Add(EegInfo(recording.Format));
        var markers = _sender.Add(new LslInfo("Task", "Markers", 1, LslFormat.String, 0));
        await Wait.UntilAsync(() => eeg.Readers + markers.Readers == 2, "the daemon to read both streams");
        for (var second = 0; second < Seconds; second++)
        {
            SendSecond(recording, eeg, second, firstStamp: -500);
            await daemon.WaitForAsync("state", state => state.T == second + 1);
            if (second == 5)
            {
                await SendMarkerAsync(daemon, markers, "Bild 喜", stamp: -1000);
            }
        }

        var classified = (await EdgeEmoProgram.RunAsync("classify", path)).JsonLines().Take(Seconds).ToList();
        var live = daemon.Heard("state");
        Assert.Contains(classified, HasEmotion);
        Assert.All(live, state => Assert.Equal("lsl", (string?)state["source"]));
        Assert.Equal(classified.Select(WithoutOrigin), live.Select(WithoutOrigin));

        // Its stamp is of no clock that the sender tells, so it lies where it arrived.
        Assert.Equal([(6, "Bild 喜")], await StopAndReadMarkersAsync(daemon));
    }

    /// <summary>The EEG comes a second at a time, and each sender's clock is far from the daemon's.</summary>
    [Fact]
    public async Task AMarkerLiesOnTheSampleOfItsStampWheneverItArrives()
    {
        const double EegClockAheadSeconds = 5000;
        const double TaskClockAheadSeconds = 70000;
        using var recording = RecordingFile.Open(Prerequisite.Data("data/sam40/S01-r1.edf"), new ReadOptions());
        await using var daemon = new HostedDaemon { Source = "lsl" };
        var network = new LslNetwork(false, _ports.Port);
        using var headset = new LslSender(network, new ShiftedClock(daemon.Clock, EegClockAheadSeconds), () => { });
        using var task = new LslSender(network, new ShiftedClock(daemon.Clock, TaskClockAheadSeconds), () => { });
        var eeg = headset.Add(EegInfo(recording.Format));
        var markers = task.Add(new LslInfo("Task", "Markers", 1, LslFormat.String, 0));
        await daemon.RunAsync($"lsl = {{ port = {_ports.Port}, markers = 'Task' }}\nrecording.start = 'boot'");
        await Wait.UntilAsync(() => eeg.Readers + markers.Readers == 2, "the daemon to read both streams");

        var start = daemon.Clock.Seconds();
        for (var second = 0; second < 9; second++)
        {
            daemon.Clock.Advance(TimeSpan.FromSeconds(1));
            if (second == 6)
            {
                markers.Push(start + TaskClockAheadSeconds + 4.5, "late");
                await SendMarkerAsync(daemon, markers, "early", stamp: start + TaskClockAheadSeconds + 6.75);
            }

            SendSecond(recording, eeg, second, firstStamp: start + EegClockAheadSeconds);
            await daemon.WaitForAsync("state", state => state.T == second + 1);
        }

        Assert.Equal([(4.5, "late"), (6.75, "early")], await StopAndReadMarkersAsync(daemon));
    }

    private static async Task<(double, string?)[]> StopAndReadMarkersAsync(HostedDaemon daemon)
    {
        await daemon.StopAsync();
        var file = Directory.GetFiles(Path.Combine(daemon.StateDir, "recordings"), "*.edf").Single();
        var inspected = (await EdgeEmoProgram.RunAsync("inspect", file, "--json")).Json();
        return [.. inspected["markers"]!.AsArray().Select(marker => ((double)marker!["t"]!, (string?)marker["text"]))];
    }

    private static string WithoutOrigin(JsonNode state)
    {
        var copy = state.DeepClone().AsObject();
        copy.Remove("time");
        copy.Remove("source");
        return copy.ToJsonString();
    }

    /// <summary>Nothing says when a marker has been taken, but the refusal of the next one is counted.</summary>
    private static async Task SendMarkerAsync(HostedDaemon daemon, LslOutlet markers, string text, double stamp)
    {
        markers.Push(stamp, text);
        markers.Push(stamp, new string('x', 300));
        markers.Flush();
        markers.Dispose();
        await daemon.WaitForAsync("health", health => (int?)health["drops"]!["markers_in"] == 1);
    }

    private static void SendSecond(IRecording recording, LslOutlet outlet, int second, double firstStamp)
    {
        var rateHz = (int)recording.Format.RateHz;
        var sample = new float[recording.Format.Montage.Count];
        for (var n = second * rateHz; n < (second + 1) * rateHz; n++)
        {
            recording.Read(sample);
            outlet.Push(firstStamp + ((double)n / rateHz), [n % rateHz, .. sample.Select(value => (double)value)]);
        }

        outlet.Flush();
    }

    private static LslInfo EegInfo(StreamFormat format)
    {
        var channels = format.Montage.Names.Prepend("Counter").Select(name => new ChannelDescription(name)).ToList();
        return new LslInfo("Head", "EEG", channels.Count, LslFormat.Float32, format.RateHz) { Channels = channels };
    }

    private sealed class ShiftedClock(TimeProvider clock, double aheadSeconds) : TimeProvider
    {
        public override long TimestampFrequency => clock.TimestampFrequency;

        public override long GetTimestamp() => clock.GetTimestamp() + (long)(aheadSeconds * TimestampFrequency);
    }
}
