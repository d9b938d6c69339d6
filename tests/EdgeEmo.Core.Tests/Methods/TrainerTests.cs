using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Methods;

public class TrainerTests
{
    private static readonly string[] Labels = ["calm", "excited", "sad", "stressed"];
    private static readonly List<Trial> Trials = Signals.Rounds(3, Labels);

    public static TheoryData<string> Methods => [.. MethodCatalog.Names];

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void APerfectCalibrationIsVerifiedWithTheRoundsNeededAndNotWithOneFewer(int labelCount)
    {
        var trials = Signals.Rounds(Verdict.RoundsNeeded(labelCount), Labels[..labelCount]);
        var enough = Train(trials);
        var tooFew = Train(trials[..^labelCount]);
        Assert.True(enough.Report is { Trust: Trust.Verified, PValue: <= 0.05, BalancedAccuracy: > 0.9 });
        Assert.Equal((Trust.Verified, Trust.Unverified), (enough.Model.Trust, tooFew.Model.Trust));
        Assert.Contains("add 1 more round", tooFew.Report.Advice);
    }

    [Fact]
    public void OneRoundTrainsAModelAndClaimsNoFigures()
    {
        var (model, report) = Train(Trials[..4]);
        Assert.True(
            report is { Trust: Trust.Unverified, BalancedAccuracy: null, PValue: null, Confusion: null, Chance: 0.25 }
        );
        Assert.Equal("sad", Signals.Play(Signals.Mood(2, 10, 1), model)[^1].Emotion);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void TrainingIsRepeatableAndTheModelSurvivesStorage(string method)
    {
        var options = new MethodOptions(method) { Electrodes = ["AF3", "f4", "FC6", "T3", "O1", "O2"] };
        var first = Trainer.Train(Trials[..8], options);
        var second = Trainer.Train(Trials[..8], options);
        var stored = EmotionModel.Deserialize(first.Model.Serialize());
        var clip = Signals.Mood(1, 14, 1);

        Assert.Equal(first.Report.PValue, second.Report.PValue);
        Assert.Equal(second.Model.Serialize(), stored.Serialize());
        Assert.Equal("AF3 T7 O1 O2 FC6 F4", stored.Montage.ToString());
        Assert.Equal(Signals.Play(clip, first.Model).Select(Summary), Signals.Play(clip, stored).Select(Summary));

        static (string?, float?, float?, Trust) Summary(EmotionState state) =>
            (state.Emotion, state.Confidence, state.Valence, state.Trust);
    }

    [Fact]
    public void ADamagedModelIsRefusedOrStillRuns()
    {
        var bytes = Trainer.Train(Trials[..4], new MethodOptions { Electrodes = ["O1", "O2"] }).Model.Serialize();
        for (var i = 0; i < bytes.Length; i += i < 200 ? 1 : 7)
        {
            Assert.Throws<InvalidDataException>(() => EmotionModel.Deserialize(bytes[..i]));
            var error = Record.Exception(() =>
                EmotionModel.Deserialize([.. bytes[..i], (byte)~bytes[i], .. bytes[(i + 1)..]])
            );
            Assert.True(error is null or InvalidDataException, $"byte {i}: {error}");
        }
    }

    [Theory]
    [InlineData(2, "bored calm excited stressed")]
    [InlineData(3, "aroused calm happy sad")]
    public void RatingsAloneAreNamedByTheGrid(int levels, string expected)
    {
        Rating[] ratings = [new(8, 2), new(7, 6), new(3, 5), new(4, 8)];
        var rated = Trials.Select(trial =>
            trial with
            {
                Label = null,
                Rating = ratings[Array.IndexOf(Labels, trial.Label)],
            }
        );
        Assert.Equal(
            expected.Split(' '),
            Trainer.Train([.. rated], new MethodOptions { Levels = levels }).Model.Labels
        );
    }

    [Fact]
    public void ATrialsOwnRatingOverridesItsWord() =>
        Assert.Equal(
            [new Rating(1, 1), EmotionWords.PlaceOf("excited")],
            Train(Trials.Select(trial => trial.Label == "calm" ? trial with { Rating = new Rating(1, 1) } : trial))
                .Model.Places.Take(2)
        );

    [Fact]
    public void TrialsWithoutRoundsAreVerifiedOnlyIfTheLabelsTookTurns()
    {
        var free = Trials.Select(trial => trial with { Round = null }).ToArray();
        var inTurns = Train(free).Report;
        var inBlocks = Train(free.OrderBy(trial => trial.Label)).Report;
        Assert.Equal((Trust.Verified, Trust.Unverified), (inTurns.Trust, inBlocks.Trust));
        Assert.Contains("were not shuffled", inTurns.Advice);
        Assert.Contains("changing order", inBlocks.Advice);
    }

    [Fact]
    public void AFixedOrderIsWarnedAbout()
    {
        Assert.DoesNotContain("same order", Train(Trials).Report.Advice);
        Assert.Contains(
            "same order",
            Train(Trials.OrderBy(trial => trial.Round).ThenBy(trial => trial.Label)).Report.Advice
        );
    }

    [Fact]
    public void RoundsThatInterleaveInTimeAreNotVerifiedWhateverTheOrderOfTheList()
    {
        CalibrationReport Of(Func<Trial, TrialStart> start) =>
            Train(Trials.OrderBy(trial => trial.Label).Select(trial => trial with { Start = start(trial) })).Report;
        var inBlocks = Of(trial => new TrialStart(
            0,
            (100 * Array.IndexOf(Labels, trial.Label)) + (12 * trial.Round!.Value)
        ));
        var inRounds = Of(trial => new TrialStart(0, 12 * Trials.IndexOf(trial)));
        var inOwnFiles = Of(trial => new TrialStart(Trials.IndexOf(trial), 0));
        var inOneFileALabel = Of(trial => new TrialStart(Array.IndexOf(Labels, trial.Label), 12 * trial.Round!.Value));

        Assert.Equal(
            [Trust.Unverified, Trust.Verified, Trust.Verified],
            new[] { inBlocks, inRounds, inOwnFiles }.Select(report => report.Trust)
        );
        Assert.Equal(
            [true, false, false, true],
            new[] { inBlocks, inRounds, inOwnFiles, inOneFileALabel }.Select(report =>
                report.Advice.Contains("came in blocks")
            )
        );
        Assert.DoesNotContain("same order", inRounds.Advice);
    }

    [Fact]
    public void FiguresNeedTwoTestedLabelsAndChanceIsTheirs()
    {
        var secondRound = Trials[4..8].OrderBy(trial => trial.Label).ToArray();
        Assert.True(
            Train([.. Trials[..4], secondRound[0]]).Report is { BalancedAccuracy: null, Confusion: null, Chance: 0.25 }
        );

        var report = Train([
            .. Trials[..4],
            secondRound[0] with
            {
                Round = 3,
            },
            secondRound[1] with
            {
                Round = 3,
            },
        ]).Report;
        Assert.Equal(1.0 / report.Confusion!.Count(row => row.Sum() > 0), report.Chance);
    }

    [Fact]
    public void CopiesOfOneRoundProveNothing()
    {
        var report = Train(
            Enumerable.Range(1, 3).SelectMany(round => Trials[..4].Select(trial => trial with { Round = round }))
        ).Report;
        Assert.Equal(Trust.Unverified, report.Trust);
        Assert.Contains("overlap by 96 seconds", report.Advice);
    }

    [Fact]
    public void SeveralSubjectsAreJudgedOnUnseenPeople()
    {
        var report = Train(Trials.Select(trial => trial with { Subject = $"S{trial.Round}", Round = 1 })).Report;
        Assert.StartsWith("Verified: on subjects that it had not seen", report.Advice);
    }

    [Fact]
    public void ADeadElectrodeAndPoorSecondsAreLeftOutAndReported()
    {
        var (model, report) = Train(
            Trials.Select(trial =>
                trial with
                {
                    Eeg = trial.Eeg.Changed((time, channel, value) => channel == 4 || time >= 9 ? 0 : value),
                }
            )
        );
        Assert.Equal((13, -1, Trust.Verified), (model.Montage.Count, model.Montage.IndexOf("T7"), model.Trust));
        Assert.Contains("does without T7", report.Advice);
        Assert.Contains("25 % of the seconds", report.Advice);
    }

    [Theory]
    [InlineData("no trials")]
    [InlineData("only one class")]
    [InlineData("too little clean signal for 'sad'")]
    [InlineData("too short")]
    [InlineData("mix montages")]
    [InlineData("valence 12")]
    [InlineData("neither a label nor ratings")]
    [InlineData("limit is 16")]
    [InlineData("2 hours")]
    public void UnusableInputIsRefusedWithTheCause(string cause)
    {
        var first = Trials[0];
        var trials = cause switch
        {
            "no trials" => [],
            "only one class" => Trials.Select(trial => trial with { Label = trial.Round == 1 ? "Calm" : "calm" }),
            "too little clean signal for 'sad'" => Trials.Select(trial =>
                trial.Label == "sad" ? trial with { Eeg = trial.Eeg.Changed((_, _, _) => 0) } : trial
            ),
            "too short" => Trials.Select(trial => trial with { Eeg = Signals.Eeg(1, 1) }),
            "mix montages" => Trials.Append(first with { Eeg = first.Eeg.Only("O1 O2") }),
            "valence 12" => Trials.Append(first with { Rating = new Rating(12, 5) }),
            "neither a label nor ratings" => Trials.Append(first with { Label = null }),
            "limit is 16" => Enumerable.Range(0, 17).Select(label => first with { Label = $"mood{label}" }),
            _ => Enumerable.Repeat(Trials, 51).SelectMany(round => round),
        };
        Assert.Contains(cause, Assert.Throws<InputException>(() => Train(trials)).Message);
    }

    [Theory]
    [InlineData("tangent-knn", 2)]
    [InlineData("fractal", 8)]
    public void TrialsTooShortForTheMethodAreRefusedBeforehand(string method, int shortestSeconds)
    {
        var options = new MethodOptions(method);
        Trainer.CheckOptions(Montage.Epoc, options, shortestSeconds);
        Assert.Contains(
            $"use {shortestSeconds} s",
            Assert
                .Throws<InputException>(() => Trainer.CheckOptions(Montage.Epoc, options, shortestSeconds - 1))
                .Message
        );
        Assert.Equal(
            4,
            Trainer
                .Train(
                    [.. Trials.Select(trial => trial with { Eeg = trial.Eeg.FirstSeconds(shortestSeconds) })],
                    options
                )
                .Model.Labels.Count
        );
    }

    [Fact]
    public void TrainingStopsWhenAsked() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Trainer.Train(Trials, new MethodOptions(), new CancellationToken(canceled: true))
        );

    [Fact]
    public void RecentringNeedsEnoughSignalAndKeepsTheVerdict()
    {
        var model = Train(Trials).Model;
        var recentred = model.Recentre(
            Signals.Mood(0, 30, 1).Changed((_, channel, value) => value * (1 + (channel % 2)))
        );
        Assert.Equal(Trust.Verified, recentred.Trust);
        Assert.NotEqual(model.Serialize(), recentred.Serialize());
        Assert.Throws<InputException>(() => model.Recentre(new EegClip(Montage.Epoc, new float[30 * 128 * 14])));
    }

    private static TrainingResult Train(IEnumerable<Trial> trials) => Trainer.Train([.. trials], new MethodOptions());
}
