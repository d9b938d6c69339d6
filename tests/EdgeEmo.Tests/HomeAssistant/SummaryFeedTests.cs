using System.Text.Json.Nodes;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Figures;
using EdgeEmo.Core.Signal;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.HomeAssistant;
using EdgeEmo.Storage.Recordings;
using static EdgeEmo.Tests.Outputs.OutputRig;

namespace EdgeEmo.Tests.HomeAssistant;

public sealed class SummaryFeedTests(ITestOutputHelper output)
{
    private const int DaySeconds = 86_400;

    /// <summary>Ten numeric sensors each get a row of statistics every five minutes, and another every hour.</summary>
    private const int StatisticsRows = 10 * (288 + 24);

    private static readonly string[] Emotions = ["calm", "excited", "sad", "stressed"];

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0.1, 0.3)]
    public void HoweverWildTheSignalADayStaysWithinTheBudgetAndALossIsNeverLate(double poorShare, double absentShare)
    {
        var random = new Random(7);
        var day = new Day();
        for (var second = 0; second < DaySeconds; second++)
        {
            var state = RandomState(random, poorShare, absentShare);
            day.Add(state);
            Assert.True(
                state.Emotion is not null || day.Feed.Current is { Emotion: null, Valence: null, Confidence: null }
            );
            Assert.True(
                state.Reason != Reason.NoHeadset
                    || day.Feed.Current is { HasHeadset: false, IsWorn: false, Battery: null }
            );
        }

        Assert.InRange(day.Rows, 10_000, 15_100);
    }

    [Fact]
    public void AValueOnABorderDoesNotFlickerAndANewEmotionDoesNotWaitForTheNumbers()
    {
        var day = new Day();
        for (var second = 0; second < 600; second++)
        {
            if (second == 60)
            {
                day.Rows = 0;
            }

            day.Add(Feeling("calm", valence: second / 20 % 2 == 0 ? 0.44f : 0.46f));
        }

        Assert.Equal((0, 40), (day.Rows, day.Feed.Current.Valence));
        day.Add(Feeling("sad"));
        Assert.Equal("sad", day.Feed.Current.Emotion);
    }

    [Fact]
    public void OnRealEegADayAddsUnderTwentyThousandRowsAndTheEmotionIsCurrent()
    {
        var day = new Day();
        var states = new StateList();
        foreach (var path in Directory.GetFiles(Prerequisite.Data("data/dasps"), "*.edf").Order())
        {
            using var recording = RecordingFile.Open(path);
            new EmotionEngine(recording.Format, new EngineOptions(), states) { MeasuresSignals = true }.Play(recording);
        }

        var currentSeconds = 0;
        for (var second = 0; second < DaySeconds; second++)
        {
            var state = states[second % states.Count];
            day.Add(state);
            currentSeconds += day.Feed.Current.Emotion == state.SteadyEmotion ? 1 : 0;
        }

        var currentShare = (double)currentSeconds / DaySeconds;
        output.WriteLine(
            $"{states.Count} s of EEG, repeated for a day: {day.Rows} rows; "
                + $"the emotion is current in {currentShare:P1}."
        );
        Assert.InRange(day.Rows, 15_000, 15_100);
        Assert.InRange(day.Rows + StatisticsRows, 5000, 18_300);
        Assert.InRange(currentShare, 0.9995, 1);
    }

    [Fact]
    public void TheHeadsetCountsAsOffAfterTenUnusableSecondsThatNoPauseInterrupts()
    {
        var day = new Day();
        bool? WornAfter(int seconds, EmotionState state)
        {
            for (var second = 0; second < seconds; second++)
            {
                day.Add(state);
            }

            return day.Feed.Current.IsWorn;
        }

        Assert.True(WornAfter(3, Feeling("calm")));
        Assert.True(WornAfter(9, Nothing(Reason.PoorSignal)));
        Assert.Null(WornAfter(1, Nothing(Reason.Paused)));
        Assert.True(WornAfter(9, Nothing(Reason.PoorSignal)));
        Assert.False(WornAfter(1, Nothing(Reason.PoorSignal)));
    }

    [Theory]
    [InlineData("Desk-1", "Desk-1", "desk_1")]
    [InlineData("_a--b_", "_a--b_", "a_b")]
    [InlineData("Küche", "^Kche_[0-9a-f]{8}$", "^kche_[0-9a-f]{8}$")]
    [InlineData("居間", "^_[0-9a-f]{8}$", "^[0-9a-f]{8}$")]
    public void ANameInAnyScriptBecomesAnIdThatHomeAssistantTakes(string name, string id, string entityName)
    {
        Assert.Matches(id, Slug.Id(name));
        Assert.Matches(entityName, Slug.EntityName(Slug.Id(name)));
    }

    private static EmotionState RandomState(Random random, double poorShare, double absentShare)
    {
        var chance = random.NextDouble();
        if (chance < absentShare + poorShare)
        {
            return Nothing(chance < absentShare ? Reason.NoHeadset : Reason.PoorSignal);
        }

        var emotion = Emotions[random.Next(Emotions.Length)];
        var valence = (2 * random.NextSingle()) - 1;
        var arousal = (2 * random.NextSingle()) - 1;
        return Feeling(emotion, valence, arousal, confidence: random.NextSingle());
    }

    private sealed class StateList : List<EmotionState>, ISecondObserver
    {
        public void OnSecond(in EmotionState state, EegWindow raw) => Add(state);
    }

    /// <summary>Counts rows from the payloads, apart from the feed's own bookkeeping.</summary>
    private sealed class Day
    {
        private static readonly string[] WithoutHeadset =
        [
            "reason",
            "worn",
            "trust",
            "match",
            .. FigureCatalog.All.Select(figure => figure.Name),
        ];

        private List<string> _shown = [];

        public SummaryFeed Feed { get; } = new(HomeAssistantSettings.Read(new ConfigTable()));

        public int Rows { get; set; }

        public void Add(in EmotionState state)
        {
            if (Feed.Add(state, hasHeadset: state.Reason != Reason.NoHeadset, batteryPercent: 80))
            {
                var message = Wire.Bytes(Feed.ToMessage(color: null, profile: "default"));
                var shown = JsonNode
                    .Parse(message)!
                    .AsObject()
                    .Where(field => field.Key is not ("headset" or "rgb_color" or "profile" or "wearer"))
                    .SelectMany(field => field.Value is JsonObject figures ? figures.AsEnumerable() : [field])
                    .Select(field => $"{field.Key} {(IsAvailable(field.Key) ? field.Value : "unavailable")}")
                    .ToList();
                Rows += shown.Except(_shown).Count();
                _shown = shown;
            }
        }

        private bool IsAvailable(string key) => Feed.Current.HasHeadset || WithoutHeadset.Contains(key);
    }
}
