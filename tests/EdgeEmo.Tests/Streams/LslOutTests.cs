using EdgeEmo.Devices.Lsl;
using EdgeEmo.Devices.Lsl.Inlets;
using EdgeEmo.Devices.Network;

namespace EdgeEmo.Tests.Streams;

public sealed class LslOutTests : IAsyncLifetime
{
    private readonly PortBlock _ports = new();
    private readonly HostedDaemon _daemon = new();
    private readonly CancellationTokenSource _deadline = new(2 * Wait.Deadline);
    private IReadOnlyList<FoundStream> _streams = [];

    public async ValueTask InitializeAsync()
    {
        await _daemon.RunAsync($"lsl = {{ port = {_ports.Port}, publish = true }}");
        await _daemon.PassAsync(seconds: 1);
        using var resolver = new LslResolver(new LslNetwork(false, _ports.Port), _daemon.Clock, () => { });
        while (_streams.Count < 5)
        {
            _streams = resolver.Look(_deadline.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _daemon.DisposeAsync();
        _ports.Dispose();
        _deadline.Dispose();
    }

    [Fact]
    public async Task TheEegHasLabelsUnitsAndEvenStampsAndTheStatesAreThoseOfMqtt()
    {
        var info = LslInlet.Describe(StreamOf("EEG"), _daemon.Clock, _deadline.Token);
        Assert.Equal(("EEG", 14, 128), (info.Type, info.ChannelCount, info.RateHz));
        Assert.Equal(new ChannelDescription("AF3", "microvolts", "EEG"), info.Channels[0]);

        using var eeg = Open("EEG");
        using var states = Open("States");
        using var emotions = Open("Emotions");
        var since = _daemon.Probe.Now;
        await _daemon.NextAsync("state", HasEmotion);
        foreach (var state in _daemon.Heard("state", since))
        {
            Next(states);
            Next(emotions);
            Assert.Equal(state.T, states.Feed.Numbers[0]);
            Assert.Equal((double?)state["arousal"] ?? double.NaN, states.Feed.Numbers[2], tolerance: 0.001);
            Assert.Equal([state.Emotion ?? "", state.Reason ?? ""], emotions.Feed.Texts[..2].ToArray());
        }

        var stamps = ReadUntil(eeg, states.Feed.Stamp - 0.5);
        Assert.InRange(stamps.Count, 2 * 128, int.MaxValue);
        Assert.Equal(1 / 128.0, stamps.Skip(1).Zip(stamps, (next, stamp) => next - stamp).Min(), tolerance: 1e-4);
        Assert.InRange(eeg.Feed.Numbers[0], 3000, 5500);
        Assert.Equal(_daemon.Clock.Seconds(), states.Feed.Stamp, tolerance: 0.1);
    }

    [Fact]
    public async Task TheSignalsAreThoseOfMqtt()
    {
        var info = LslInlet.Describe(StreamOf("Signals"), _daemon.Clock, _deadline.Token);
        var labels = info.Channels.Select(channel => channel.Label).ToList();
        Assert.Equal("delta theta alpha beta gamma alpha_asymmetry eyes blinks muscle motion".Split(' '), labels);

        using var stream = Open("Signals");
        var since = _daemon.Probe.Now;
        await _daemon.NextAsync("signals", signals => signals["eyes"] is not null);
        foreach (var signals in _daemon.Heard("signals", since))
        {
            Next(stream);
            var eyes = signals["eyes"] is { } word ? ($"{word}" == "closed" ? 1 : 0) : double.NaN;
            Assert.Equal(eyes, stream.Feed.Numbers[labels.IndexOf("eyes")]);
            var alpha = (double?)signals["bands"]?["alpha"] ?? double.NaN;
            Assert.Equal(alpha, stream.Feed.Numbers[labels.IndexOf("alpha")], tolerance: 0.001);
        }
    }

    [Fact]
    public async Task CuesAndMarkersGoOutWithNoRecordingHere()
    {
        Assert.Contains("Nothing is being recorded", await _daemon.RefusedAsync("mark"));
        using var markers = Open("Markers");
        await _daemon.OkAsync("mark", """{"text":"Tür"}""");
        Next(markers);
        Assert.Equal(("Tür", _daemon.Clock.Seconds()), (markers.Feed.Texts[0], markers.Feed.Stamp));

        await _daemon.NextAsync("state", HasEmotion);
        await _daemon.OkAsync("calibrate", """{"labels":["calm","sad"],"rounds":2,"seconds":10,"rest_seconds":2}""");
        var trial = await _daemon.NextAsync("calibration", step => step.Phase == "trial");
        Next(markers);
        Assert.Equal("cue/rest", markers.Feed.Texts[0]);
        Next(markers);
        Assert.Equal($"cue/{trial["label"]}", markers.Feed.Texts[0]);
    }

    [Fact]
    public async Task NothingOfAPauseGoesOut()
    {
        using var eeg = Open("EEG");
        using var states = Open("States");
        using var markers = Open("Markers");
        var pausedAt = _daemon.Clock.Seconds();
        await _daemon.OkAsync("pause");
        await _daemon.RefusedAsync("mark");
        await _daemon.PassAsync(seconds: 3);
        await _daemon.OkAsync("resume");
        var resumedAt = _daemon.Clock.Seconds();
        await _daemon.PassAsync(seconds: 3);
        await _daemon.OkAsync("mark", """{"text":"after"}""");

        Assert.DoesNotContain(ReadUntil(eeg, resumedAt + 1), stamp => stamp > pausedAt + 0.01 && stamp < resumedAt);
        Next(states);
        Assert.InRange(states.Feed.Stamp, resumedAt + 0.9, double.MaxValue);
        Next(markers);
        Assert.Equal("after", markers.Feed.Texts[0]);
    }

    private static void Next(LslInlet inlet)
    {
        while (!inlet.TryReceive())
        {
            // The inlet throws at the test's deadline.
        }
    }

    private static List<double> ReadUntil(LslInlet inlet, double lastStamp)
    {
        List<double> stamps = [];
        while (inlet.Feed.Stamp < lastStamp)
        {
            Next(inlet);
            stamps.Add(inlet.Feed.Stamp);
        }

        return stamps;
    }

    private FoundStream StreamOf(string type) => _streams.Single(stream => stream.Info.Name == $"EdgeEmo-test-{type}");

    private LslInlet Open(string type)
    {
        var inlet = LslInlet.Open(StreamOf(type), _daemon.Clock, _deadline.Token);
        while (!inlet.Feed.IsOpen)
        {
            inlet.TryReceive();
        }

        return inlet;
    }
}
