using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Engine;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Tests.Methods.Published;

/// <summary>With ratings and no labels, the methods whose papers do so decide valence and arousal apart.</summary>
public sealed class AxisTests : ISecondObserver
{
    private static readonly Montage Head = Eeg.MontageOf("AF3 F4 FC6 T7 O1 O2");
    private static readonly Rating[] ThreeCorners = [new(2, 2), new(8, 2), new(2, 8)];

    private EmotionState _last;

    [Theory]
    [InlineData("fft-knn", null)]
    [InlineData("fft-knn", "quantized")]
    [InlineData("fractal", null)]
    public void NamesACornerThatNoTrialHadAlsoOnceStored(string method, string? variant)
    {
        var options = new MethodOptions(method) { Variants = variant is null ? null : [variant] };
        var (trained, report) = Trainer.Train(Rated(ThreeCorners, rounds: 3), options);
        var model = EmotionModel.Deserialize(trained.Serialize());

        Assert.Equal(["bored", "calm", "excited", "stressed"], model.Labels);
        Assert.Equal(Trust.Verified, report.Trust);
        Assert.Equal(["bored", "calm", "stressed"], ThreeCorners.Select(felt => StateAfter(model, felt).Emotion));
        var unseen = StateAfter(model, new Rating(8, 8));
        Assert.Equal("excited", unseen.Emotion);
        Assert.True(unseen is { Valence: > 0, Arousal: > 0 });
    }

    [Fact]
    public void ThreeLevelsGiveAllNineEmotionsFromFiveCells()
    {
        Rating[] cross = [new(5, 5), new(2, 5), new(8, 5), new(5, 2), new(5, 8)];
        var model = Trainer.Train(Rated(cross, rounds: 2), new MethodOptions("fft-knn") { Levels = 3 }).Model;

        Assert.Equal(9, model.Labels.Count);
        Rating[] corners = [.. ThreeCorners, new(8, 8)];
        Assert.Equal(["bored", "calm", "stressed", "excited"], corners.Select(felt => StateAfter(model, felt).Emotion));
    }

    [Fact]
    public void AnAxisThatTheEegDoesNotShowIsReportedNearChanceBesideOneThatItDoes()
    {
        var trials = Rated([.. ThreeCorners, new(8, 8)], rounds: 4, shown: felt => felt with { Arousal = 5 });
        var options = new MethodOptions("fft-knn") { Ica = false };
        var report = Trainer.Train(trials, options).Report;
        var evaluated = Evaluator.Run(trials, options, new EvaluationOptions { HasControl = false });

        Assert.All([report.Axes!, evaluated.Axes!], axes =>
        {
            Assert.Equal(new AxisAccuracy(1, 0.5), axes.Valence);
            Assert.InRange(axes.Arousal!.BalancedAccuracy, 0.2, 0.8);
        });
        Assert.Contains("Valence alone was right 100.0 %", report.Advice);
        Assert.Contains(evaluated.Notes, note => note.StartsWith("Arousal alone", StringComparison.Ordinal));
    }

    [Fact]
    public void AnAxisWithOneLevelHasNoFigureAndAddsNoLabel()
    {
        var (model, report) = Trainer.Train(Rated(ThreeCorners[..2], rounds: 2), new MethodOptions("fft-knn"));

        Assert.Equal(["bored", "calm"], model.Labels);
        Assert.NotNull(report.Axes!.Valence);
        Assert.Null(report.Axes.Arousal);
        Assert.Null(StateAfter(model, ThreeCorners[0]).Arousal);
    }

    [Fact]
    public void AdviceAsksForNoTrialsOfACellThatWasNeverRated()
    {
        var report = Trainer.Train(Rated(ThreeCorners[1..], rounds: 2), new MethodOptions("fft-knn")).Report;

        Assert.Equal(4, report.Labels.Count);
        Assert.Contains("With 2 labels it takes 6 rounds to rule out luck: add 4 more rounds", report.Advice);
    }

    [Fact]
    public void LabelsStayClassesUnlessTheyAreTheWholeGrid()
    {
        var few = Report(ThreeCorners);
        double[] levels = [2, 5, 8];
        var nine = Report([.. levels.SelectMany(valence => levels.Select(arousal => new Rating(valence, arousal)))]);

        Assert.Equal(["bored", "calm", "stressed"], few.Labels);
        Assert.Null(few.Axes);
        Assert.Equal(1.0 / 3, nine.Axes!.Arousal!.Chance);

        static CalibrationReport Report(Rating[] cells)
        {
            var trials = Rated(cells, rounds: 2)
                .Select(trial => trial with { Label = EmotionWords.NameOf(trial.Rating!.Value, 3), Rating = null });
            return Trainer.Train([.. trials], new MethodOptions("fft-knn") { Ica = false }).Report;
        }
    }

    void ISecondObserver.OnSecond(in EmotionState state, EegWindow raw) => _last = state;

    private static Trial[] Rated(Rating[] cells, int rounds, Func<Rating, Rating>? shown = null)
    {
        var trials = new List<Trial>();
        var random = new Random(1);
        for (var round = 1; round <= rounds; round++)
        {
            foreach (var felt in cells.OrderBy(_ => random.Next()))
            {
                trials.Add(new Trial(Feeling(shown?.Invoke(felt) ?? felt, trials.Count), null, felt) { Round = round });
            }
        }

        return [.. trials];
    }

    /// <summary>A slow wave everywhere, with noise that grows with valence at AF3 and with arousal at FC6.</summary>
    private static EegClip Feeling(Rating felt, int seed)
    {
        const int Seconds = 20;
        var random = new Random(seed);
        double[] noise = [4 * felt.Valence, 20, 4 * felt.Arousal, 20, 20, 20];
        var microvolts = new float[Seconds * EegWindow.RateHz * Head.Count];
        for (var i = 0; i < microvolts.Length; i++)
        {
            var (sample, channel) = Math.DivRem(i, Head.Count);
            var wave = Math.Sin((Math.Tau * 3 * sample / EegWindow.RateHz) + channel);
            microvolts[i] = (float)((10 * wave) + (noise[channel] * random.NextDouble()));
        }

        return new EegClip(Head, microvolts);
    }

    private EmotionState StateAfter(EmotionModel model, Rating felt)
    {
        var engine = new EmotionEngine(new StreamFormat(Head, EegWindow.RateHz), new EngineOptions(), this);
        engine.Use(model);
        engine.Push(Feeling(felt, seed: 99).Microvolts);
        return _last;
    }
}
