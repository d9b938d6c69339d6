using System.Text;
using System.Text.Json;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Figures;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.HomeAssistant;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Publishers;
using EdgeEmo.Storage.Studies;
using EdgeEmo.Tests.Contract;

namespace EdgeEmo.Tests.Daemon;

/// <summary>Two figures that exist only here reach every output, with no change to any of them.</summary>
[Collection(Alone.Name)]
public sealed class FigureTests : ISecondObserver
{
    private static readonly Figure[] Figures =
    [
        new("level_mv", "The first electrode's level.", _ => new LevelMeter())
        {
            Sensor = new FigureSensor("Level", "mdi:ruler", StepHundredths: 10),
        },
        new("side", "Where the level lies.", _ => new SideMeter())
        {
            Words = ["below", "above"],
            Sensor = new FigureSensor("Side", "mdi:swap-vertical"),
        },
    ];

    private readonly EmotionEngine _engine;
    private readonly float[] _second = new float[EegWindow.RateHz * Montage.Epoc.Count];
    private EmotionState _state;

    public FigureTests() =>
        _engine = new EmotionEngine(
            new StreamFormat(Montage.Epoc, EegWindow.RateHz),
            new EngineOptions(),
            this,
            elapsedSeconds: 0,
            Figures
        );

    void ISecondObserver.OnSecond(in EmotionState state, EegWindow raw) => _state = state;

    [Fact]
    public void TheCatalogueFitsAStateAndRepeatsNoKey()
    {
        Assert.InRange(FigureCatalog.All.Count, 0, FigureValues.Capacity);
        using var json = new StateJson("sim", Palette.Default);
        var written = json.Write(new LiveState(_engine.Silence(Reason.NoHeadset), Time: null, Profile: null));
        Assert.Distinct(JsonElement.Parse(written).EnumerateObject().Select(key => key.Name));
    }

    [Fact]
    public void AFigureEndsTheStateAndIsNullInASilenceOrAPause()
    {
        Play(microvolts: 4234);
        Assert.EndsWith(""","match":null,"level_mv":4.234,"side":"above"}""", JsonOf(_state));
        Assert.EndsWith(""","level_mv":null,"side":null}""", JsonOf(_engine.Silence(Reason.NoHeadset)));

        _engine.Hold = Hold.Paused;
        Play(microvolts: 4234);
        Assert.EndsWith(""","level_mv":null,"side":null}""", JsonOf(_state));
    }

    [Fact]
    public void AFigureIsALastColumnOfARecordingsStates()
    {
        var csv = new StatesCsv(Figures);
        Play(microvolts: -1500);
        csv.Add(_state, endSeconds: 1, DateTimeOffset.UnixEpoch, profile: null);
        using var file = new MemoryStream();
        csv.Flush(file);

        var rows = Encoding.UTF8.GetString(file.ToArray()).Split('\n');
        Assert.EndsWith(",scores,match,level_mv,side", rows[0]);
        Assert.EndsWith(",threshold,,,-1.5,below", rows[1]);
    }

    [Fact]
    public void HomeAssistantGetsASensorAndACoarseValue()
    {
        var sensors = new Sensors("edgeemo/desk/", Figures).All(["calm"]).ToDictionary();
        Assert.Equal("{{ value_json.figures.level_mv }}", sensors["level_mv"].ValueTemplate);
        Assert.Equal(["below", "above"], sensors["side"].Options);

        var feed = new SummaryFeed(HomeAssistantSettings.Read(new ConfigTable()), Figures);
        Play(microvolts: 4234);
        feed.Add(_state, hasHeadset: true, batteryPercent: null);
        var summary = Encoding.UTF8.GetString(Wire.Bytes(feed.ToMessage(color: null, "default")));
        Assert.EndsWith(""","match":null,"figures":{"level_mv":4.2,"side":"above"}}""", summary);
        Assert.Equal(2, feed.Current.RowsSince(feed.Current with { Figures = default }));
    }

    [Fact]
    public void TheSchemaAndThePagesTypesKnowAFigure()
    {
        var schema = SchemaGenerator.Generate(Figures);
        Assert.Contains("level_mv", schema["$defs"]![nameof(StateMessage)]!["required"]!.AsArray().GetValues<string>());
        var types = PageTypesGenerator.Generate(schema);
        Assert.Contains("level_mv: number | null;", types);
        Assert.Contains("side: 'below' | 'above' | null;", types);
    }

    [Fact]
    public void AFigureCostsNoAllocation()
    {
        using var json = new StateJson("sim", Palette.Default, Figures);
        void PlayAndWrite()
        {
            Play(microvolts: 4234);
            json.Write(new LiveState(_state, Time: null, Profile: null));
        }

        PlayAndWrite();
        Assert.Equal(0, Allocations.OnEveryThread(PlayAndWrite));
    }

    private static string JsonOf(EmotionState state)
    {
        using var json = new StateJson("sim", Palette.Default, Figures);
        return Encoding.UTF8.GetString(json.Write(new LiveState(state, Time: null, Profile: null)));
    }

    private void Play(float microvolts)
    {
        Array.Fill(_second, microvolts);
        _engine.Push(_second);
    }

    private sealed class LevelMeter : IFigureMeter
    {
        public float? Measure(in EmotionState state, EegWindow raw) => raw.Sample(0)[0] / 1000;
    }

    private sealed class SideMeter : IFigureMeter
    {
        public float? Measure(in EmotionState state, EegWindow raw) => raw.Sample(0)[0] < 0 ? 0 : 1;
    }
}
