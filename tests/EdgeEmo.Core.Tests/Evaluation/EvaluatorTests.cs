using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;
using EdgeEmo.Core.Tests.Engine;

namespace EdgeEmo.Core.Tests.Evaluation;

public class EvaluatorTests
{
    private static readonly List<Trial> Trials = Signals.Rounds(3, "calm", "sad", "stressed");

    [Fact]
    public void ClearClassesAreFoundWithALagAndShuffledOnesAreNot()
    {
        var progress = 0.0;
        var result = Evaluator.Run(Trials, new MethodOptions(), new EvaluationOptions(), done =>
            progress = done == 1 ? 1 : progress
        );
        Assert.True(
            result
                is {
                    Accuracy: { Mean: > 0.95, Interval: null },
                    Control.Mean: < 0.55,
                    MedianLagSeconds: >= 2 and <= 6,
                    FollowedShare: 1
                }
        );
        Assert.Equal((9 * 6, 0, 1), (result.Confusion.Seconds, result.UnansweredShare, progress));
        Assert.Equal(
            result.Control.Mean,
            Evaluator.Run(Trials, new MethodOptions(), new EvaluationOptions()).Control!.Mean
        );
    }

    [Fact]
    public void NoAnswerIsAWrongAnswer()
    {
        var result = Run(
            Trials.Select(trial =>
                trial is { Round: 1, Label: "sad" } ? trial with { Eeg = trial.Eeg.Changed((_, _, _) => 0) } : trial
            )
        );
        Assert.Equal([0, 6, 0], result.Confusion.Unanswered);
        Assert.Equal(8 / 9.0, result.Accuracy.Mean, 0.02);
    }

    [Fact]
    public void TheIntervalIsStudentsOverPeople()
    {
        var (low, high) = new Accuracy([new("a", 0.4, 0.25), new("b", 0.5, 0.25), new("c", 0.6, 0.25)]).Interval!.Value;
        Assert.Equal(0.5 - (4.3027 * 0.1 / Math.Sqrt(3)), low, 1e-4);
        Assert.Equal(1 - low, high, 1e-9);
    }

    [Fact]
    public void PeopleWhoCannotBeTestedAreNamedAndLeftOut()
    {
        var result = Run([
            .. Trials.Select(trial => trial with { Subject = "full" }),
            .. Signals.Rounds(1, "calm", "sad").Select(trial => trial with { Subject = "short" }),
        ]);
        Assert.Equal(["full"], result.Accuracy.People.Select(person => person.Subject));
        Assert.Contains("Left out for having only one round: 'short'.", result.Notes);
    }

    [Fact]
    public void LabelsThatCameInBlocksAreWarnedAbout()
    {
        Assert.Empty(Run(Trials).Notes);
        Assert.Contains(
            "came in blocks",
            Assert.Single(Run(Trials.OrderBy(trial => trial.Label).Select(trial => trial with { Round = null })).Notes)
        );
    }

    [Fact]
    public void AnOverlapIsFoundWhereverItStarts()
    {
        var shifted = Trials[0].Eeg with { Microvolts = Trials[0].Eeg.Microvolts[(14 * 37)..(14 * (37 + (5 * 128)))] };
        Assert.Contains(Run([.. Trials, Trials[0] with { Eeg = shifted, Round = 2 }]).Notes, note =>
            note.Contains("overlap by 5 s")
        );
    }

    [Theory]
    [InlineData(Split.Round, "only one round")]
    [InlineData(Split.Subject, "only one subject")]
    public void WhatCannotBeSplitIsRefused(Split split, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Run(Trials[..3], split)).Message);

    [Fact]
    public void FlatRecordingsAreRefused() =>
        Assert.Contains(
            "clean signal",
            Assert
                .Throws<InputException>(() =>
                    Run(Trials.Select(trial => trial with { Eeg = trial.Eeg.Changed((_, _, _) => 0) }))
                )
                .Message
        );

    private static EvaluationResult Run(IEnumerable<Trial> trials, Split split = Split.Round) =>
        Evaluator.Run([.. trials], new MethodOptions(), new EvaluationOptions(split) { HasControl = false });
}
