using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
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

    /// <summary>Six numeric sensors each get a row of statistics every five minutes, and another every hour.</summary>
    private const int StatisticsRows = 6 * (288 + 24);

    private static readonly string[] Emotions = ["calm", "excited", "sad", "stressed"];

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0.1, 0.3)]
    public void HoweverWildTheSignalADayStaysWithinTheBudgetAndALossIsNeverLate(double poorShare, double absentShare)
    {
        var (random, day) = (new Random(7), new Day());
        for (var second = 0; second < DaySeconds; second++)
        {
            var chance = random.NextDouble();
            var state =
                chance < absentShare ? Nothing(Reason.NoHeadset)
                : chance < absentShare + poorShare ? Nothing(Reason.PoorSignal)
                : Feeling(
                    Emotions[random.Next(4)],
                    (2 * random.NextSingle()) - 1,
                    (2 * random.NextSingle()) - 1,
                    random.NextSingle()
                );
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
            day.Rows = second == 60 ? 0 : day.Rows;
            day.Add(Feeling("calm", valence: second / 20 % 2 == 0 ? 0.44f : 0.46f));
        }

        Assert.Equal((0, 40), (day.Rows, day.Feed.Current.Valence));
        day.Add(Feeling("sad"));
        Assert.Equal("sad", day.Feed.Current.Emotion);
    }

    [Fact]
    public void OnRealEegADayAddsUnderTwentyThousandRowsAndTheEmotionIsCurrent()
    {
        var (day, states) = (new Day(), new StateList());
        foreach (var path in Directory.GetFiles(Prerequisite.Data("data/dasps"), "*.edf").Order())
        {
            using var recording = RecordingFile.Open(path);
            new EmotionEngine(recording.Format, new EngineOptions(), states).Play(recording);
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
            $"{states.Count} s of EEG, repeated for a day: {day.Rows} rows; the emotion is current in {currentShare:P1}."
        );
        Assert.InRange(day.Rows + StatisticsRows, 5000, 20_000);
        Assert.True(currentShare > 0.95, $"{currentShare}");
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

    private sealed class StateList : List<EmotionState>, ISecondObserver
    {
        public void OnSecond(in EmotionState state, EegWindow raw) => Add(state);
    }

    /// <summary>Counts rows from the payloads, apart from the feed's own bookkeeping.</summary>
    private sealed class Day
    {
        private static readonly string[] WithoutHeadset = ["reason", "worn", "trust"];

        private List<string> _shown = [];

        public SummaryFeed Feed { get; } = new(HomeAssistantSettings.Read(new ConfigTable()));

        public int Rows { get; set; }

        public void Add(in EmotionState state)
        {
            if (Feed.Add(state, hasHeadset: state.Reason != Reason.NoHeadset, batteryPercent: 80))
            {
                var shown = System
                    .Text.Json.Nodes.JsonNode.Parse(
                        Wire.Bytes(Feed.Current.ToMessage(color: null, profile: "default"))
                    )!
                    .AsObject()
                    .Where(field => field.Key is not ("headset" or "rgb_color" or "profile"))
                    .Select(field =>
                        $"{field.Key} {(Feed.Current.HasHeadset || WithoutHeadset.Contains(field.Key) ? field.Value?.ToString() : "unavailable")}"
                    )
                    .ToList();
                Rows += shown.Except(_shown).Count();
                _shown = shown;
            }
        }
    }
}
