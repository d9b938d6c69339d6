using System.Text.Json.Nodes;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Tests.Web;

[Collection(Alone.Name)]
public sealed class TapTests
{
    private static readonly string[] Labels = ["calm", "sad"];

    private readonly EegWindow _window = new(Montage.Epoc);
    private readonly SignalTap _tap = new();
    private readonly LastHour _hour = new(new(Palette.Default));

    public TapTests()
    {
        for (var i = 0; i < EegWindow.RateHz; i++)
        {
            _window.Sample(i).Fill(4200 + (20 * MathF.Sin(MathF.Tau * 10 * i / EegWindow.RateHz)));
        }
    }

    [Fact]
    public void TheEngineAllocatesNothingForAWatchingBrowser()
    {
        _tap.Watch();
        Assert.Equal(0, Allocations.OnEveryThread(() => Feed(from: 1, count: 10)));
        Assert.Equal(10, _tap.Newest()!.Value.T);
    }

    [Fact]
    public void NoEegIsKeptWhileNobodyWatchesOrWhilePaused()
    {
        Feed(from: 1, count: 1);
        _tap.Watch();
        Feed(from: 2, count: 1, emotion: null, Reason.Paused);
        var pauseEnds = new EmotionState
        {
            T = 2,
            Labels = Labels,
            Method = "",
        };
        _tap.OnSecond(new LiveState(pauseEnds, Time: null, Profile: null) { TouchesPause = true }, _window);
        Assert.Null(_tap.Newest());

        Feed(from: 3, count: 1);
        Assert.NotNull(_tap.Newest());
        _tap.Unwatch();
        Assert.Null(_tap.Newest());
    }

    [Fact]
    public void AWaveShowsItsAmplitudeAndTheSignalsBandsDespiteABadElectrodeAndALostSample()
    {
        _tap.Watch();
        for (var i = 0; i < EegWindow.RateHz; i++)
        {
            _window.Sample(i)[2] = i % 7 * 3000;
        }

        _window.Sample(0).Fill(float.NaN);
        var frame = Enumerable
            .Range(1, 4)
            .Select(t =>
            {
                Feed(t, count: 1, badChannels: 1 << 2);
                return JsonNode.Parse(_tap.Newest()!.Value.Json)!;
            })
            .ToList()[^1];

        var channels = frame["channels"]!.AsArray();
        Assert.Equal("F3", (string?)channels.Single(channel => !(bool)channel!["usable"]!)!["name"]);
        Assert.InRange(channels[0]!["uv"]!.AsArray().Max(sample => (int)sample!), 19, 22);

        var bands = frame["bands"]!.AsArray().Select(band => ((string?)band!["name"], (double?)band["uv2"]));
        Assert.Equal([("delta", 1), ("theta", 2), ("alpha", 200.13), ("beta", 4), ("gamma", null)], bands);
    }

    [Fact]
    public void TheLastHourIsKeptAndNoMore()
    {
        Assert.Empty(Runs());
        Feed(from: 1, count: 5000, "calm");
        Feed(from: 5001, count: 600, emotion: null, Reason.PoorSignal);
        Feed(from: 5601, count: 1000, "sad");
        Assert.Equal([("calm", 2000), (null, 600), ("sad", 1000)], Runs());
    }

    private List<(string?, int)> Runs() =>
        [
            .. JsonNode
                .Parse(Wire.Bytes(_hour.Runs()))!
                .AsArray()
                .Select(run => ((string?)run!["emotion"], (int)run["seconds"]!)),
        ];

    private void Feed(int from, int count, string? emotion = "calm", Reason? reason = null, ulong badChannels = 0)
    {
        for (var t = from; t < from + count; t++)
        {
            var live = new LiveState(
                new EmotionState
                {
                    T = t,
                    Emotion = emotion,
                    Reason = reason,
                    BadChannels = badChannels,
                    Signals = new()
                    {
                        Delta = 1,
                        Theta = 2,
                        Alpha = 200.128f,
                        Beta = 4,
                    },
                    Labels = Labels,
                    Method = "",
                },
                null,
                null
            );
            _tap.OnSecond(live, _window);
            _hour.OnSecond(live, _window);
        }
    }
}
